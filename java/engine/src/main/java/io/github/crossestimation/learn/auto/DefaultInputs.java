package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.features.ClusterMeans;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.features.NormalScores;
import io.github.crossestimation.features.ScreenedCovariates;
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
  /** The rows without their outliers, and with clusters also their means. */
  final LearnerView rows;

  /** The units, which are the rows or the clusters, with their covariates as they were given. */
  final LearnerView units;

  /**
   * The units' ranks. The batch has the outcomes, and then their normal scores, so that they share
   * cross-products.
   */
  final LearnerView rankedUnits;

  final List<String> notes = new ArrayList<>();

  private final @Nullable ClusterMeans clusters;

  DefaultInputs(Experiment experiment, SizeRules rules, Workers workers) {
    boolean clustered = experiment.design().assignsWholeClusters();
    ScreenedCovariates ofRows =
        ScreenedCovariates.of(experiment.covariates(), !clustered && rules.ranks(), workers);
    Experiment screened = experiment.withCovariates(ofRows.screened());
    if (clustered) {
      clusters = new ClusterMeans(screened);
      rows = clusters.besideRows();
      units = new ClusterMeans(experiment).ofClusters();
      LearnerView means = clusters.ofClusters();
      Covariates ofMeans = means.experiment().covariates();
      rankedUnits =
          withScores(means.as(ScreenedCovariates.of(ofMeans, rules.ranks(), workers).ranked()));
    } else {
      clusters = null;
      rows = LearnerView.of(screened);
      units = LearnerView.of(experiment);
      rankedUnits = withScores(units.as(ofRows.ranked()));
    }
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
              + ". Unless a straight line holds through such values, the default takes them as"
              + " missing"
              + (wild.length == 1
                  ? "."
                  : ", there and in "
                      + Labels.list(Arrays.stream(wild).skip(1).mapToObj(covariates::name).toList())
                      + "."));
    }
  }
}
