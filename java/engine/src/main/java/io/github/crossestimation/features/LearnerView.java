package io.github.crossestimation.features;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An experiment with the covariates that a learner is given, which may be derived from the user's.
 *
 * @param sources for each column, the covariate that it was made from
 */
public record LearnerView(Experiment experiment, int[] sources) {
  /** The source of a column that is made from the design. */
  static final int NO_SOURCE = -1;

  public static LearnerView of(Experiment experiment) {
    return new LearnerView(
        experiment, PlainArrays.indices(experiment.covariates().columns().size()));
  }

  /** A view of these columns beside the outcome that another experiment is about. */
  public LearnerView about(Experiment other) {
    return new LearnerView(experiment.at(other.place()), sources);
  }

  /**
   * The covariates, and beside them the blocks if those are large enough for their levels to be
   * learnt.
   */
  public static LearnerView withBlocks(Experiment experiment) {
    Design design = experiment.design();
    if (!design.hasLargeBlocks()) {
      return of(experiment);
    }
    List<String> labels = IntStream.range(0, design.blocks()).mapToObj(Integer::toString).toList();
    Covariates more =
        experiment.covariates().with("block", new Column.Categorical(design.blockOfRow(), labels));
    int[] sources = PlainArrays.indices(more.columns().size());
    sources[sources.length - 1] = NO_SOURCE;
    return new LearnerView(experiment.withCovariates(more), sources);
  }

  /** A view of these columns in another form. */
  public LearnerView as(Covariates others) {
    return new LearnerView(experiment.withCovariates(others), sources);
  }

  /** Adds up figures by column into figures by covariate. */
  public double[] byCovariate(double[] byColumn, int covariates) {
    double[] sums = new double[covariates];
    for (int j = 0; j < byColumn.length; j++) {
      if (sources[j] != NO_SOURCE) {
        sums[sources[j]] += byColumn[j];
      }
    }
    return sums;
  }
}
