package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.features.ClusterMeans;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.features.NormalScores;
import io.github.crossestimation.features.WinsorizedCovariates;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the default's linear members are shown. It serves every split, and every outcome of a batch.
 */
final class DefaultInputs {

  /** The rows with their covariates winsorized, and with clusters also their means. */
  final LearnerView rows;

  /** The units, which are the rows or the clusters: winsorized. */
  final LearnerView units;

  /**
   * Its batch has the outcomes, and then their normal scores, so that they share cross-products.
   */
  final LearnerView rankedUnits;

  /** For each unit, less than 1 if it has an extreme covariate. */
  final double @Nullable [] unitWeights;

  /** For each row, how many of its covariates are extreme. */
  final int[] extremes;

  final List<String> notes = new ArrayList<>();

  private final @Nullable ClusterMeans clusters;

  DefaultInputs(Experiment experiment, SizeRules rules, Workers workers) {

    boolean clustered = experiment.design().assignsWholeClusters();
    WinsorizedCovariates ofRows =
        WinsorizedCovariates.of(experiment.covariates(), !clustered && rules.ranks(), workers);
    Experiment winsorized = experiment.withCovariates(ofRows.winsorized());
    clusters = clustered ? new ClusterMeans(winsorized) : null;
    rows = clusters == null ? LearnerView.of(winsorized) : clusters.besideRows();
    LearnerView plainUnits = clusters == null ? rows : clusters.ofClusters();
    WinsorizedCovariates ofUnits =
        clustered
            ? WinsorizedCovariates.of(plainUnits.experiment().covariates(), rules.ranks(), workers)
            : ofRows;
    units = plainUnits.as(ofUnits.winsorized());
    rankedUnits = withScores(plainUnits.as(ofUnits.ranked()));
    extremes = ofRows.extremes();
    unitWeights = ofUnits.weights();
    noteOutliers(experiment, ofRows.outlierRows());
  }

  private static LearnerView withScores(LearnerView view) {
    Experiment units = view.experiment();
    List<double[]> batch = new ArrayList<>(units.batch());
    units.batch().forEach(outcome -> batch.add(NormalScores.of(outcome, units.design())));
    return new LearnerView(
        Experiment.wrap(units.covariates(), batch, units.place(), units.design()), view.sources());
  }

  static int placeOfScores(Experiment experiment) {
    return experiment.batch().size() + experiment.place();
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

  private void noteOutliers(Experiment experiment, int[][] outlierRows) {
    int[] wild =
        IntStream.range(0, outlierRows.length).filter(j -> outlierRows[j].length > 0).toArray();
    if (wild.length > 0) {
      Covariates covariates = experiment.covariates();
      int row = outlierRows[wild[0]][0];
      int others = outlierRows[wild[0]].length - 1;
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
