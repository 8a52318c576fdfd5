package io.github.crossestimation.learn;

import io.github.crossestimation.data.ClusterMeans;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Presentation;
import io.github.crossestimation.data.TamedCovariates;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the default's linear members are shown. It depends on neither the folds nor the outcome. */
final class DefaultInputs {

  /** The rows with their covariates capped, and with clusters also their means. */
  final Presentation rows;

  /** The units, which are the rows or the clusters: capped, and as ranks. */
  final Presentation units;

  final Presentation rankedUnits;

  /** For each unit, less than 1 if it has an extreme covariate. */
  final double @Nullable [] unitWeights;

  /** For each row, how many of its covariates are extreme. */
  final int[] extremes;

  final List<String> notes = new ArrayList<>();

  private final @Nullable ClusterMeans clusters;

  DefaultInputs(Experiment experiment, Effort effort, Workers workers) {

    boolean clustered = experiment.design().isClustered();
    TamedCovariates ofRows =
        TamedCovariates.of(experiment.covariates(), !clustered && effort.ranks(), workers);
    Experiment capped = experiment.withCovariates(ofRows.capped());
    clusters = clustered ? new ClusterMeans(capped) : null;
    rows = clusters == null ? Presentation.of(capped) : clusters.besideRows();
    Presentation plainUnits = clusters == null ? rows : clusters.ofClusters();
    TamedCovariates ofUnits =
        clustered
            ? TamedCovariates.of(plainUnits.experiment().covariates(), effort.ranks(), workers)
            : ofRows;
    units = plainUnits.as(ofUnits.capped());
    rankedUnits = plainUnits.as(ofUnits.ranked());
    extremes = ofRows.extremes();
    unitWeights = ofUnits.weights();
    noteWildValues(experiment, ofRows.wildRows());
  }

  boolean ranksDiffer() {
    return rankedUnits.experiment().covariates() != units.experiment().covariates();
  }

  Folds foldsOfUnits(Folds ofRows) {
    return clusters == null ? ofRows : clusters.folds(ofRows);
  }

  double[] toRows(double[] ofUnits) {
    return clusters == null ? ofUnits : clusters.toRows(ofUnits);
  }

  private void noteWildValues(Experiment experiment, int[][] wildRows) {
    int[] wild = IntStream.range(0, wildRows.length).filter(j -> wildRows[j].length > 0).toArray();
    if (wild.length > 0) {
      Covariates covariates = experiment.covariates();
      int row = wildRows[wild[0]][0];
      int others = wildRows[wild[0]].length - 1;
      notes.add(
          "`"
              + covariates.name(wild[0])
              + "` is "
              + Labels.number(((Column.Numeric) covariates.columns().get(wild[0])).get(row))
              + " in row "
              + experiment.design().rowNumber(row)
              + ", far beyond its other values"
              + (others > 0 ? ", as it is in " + others + " more" : "")
              + ". The default's linear members take such values as"
              + " missing"
              + (wild.length == 1
                  ? "."
                  : ", there and in "
                      + Labels.list(Arrays.stream(wild).skip(1).mapToObj(covariates::name).toList())
                      + "."));
    }
  }
}
