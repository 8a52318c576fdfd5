package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An experiment as a learner is shown it, which may be with other columns than the user gave.
 *
 * @param sources for each column, the covariate that it was made from
 */
@Internal
public record Presentation(Experiment experiment, int[] sources) {
  /** The source of a column that is made from the design. */
  static final int NO_SOURCE = -1;

  public static Presentation of(Experiment experiment) {
    return new Presentation(
        experiment, PlainArrays.indices(experiment.covariates().columns().size()));
  }

  /** The same columns, beside the outcome that another experiment is about. */
  public Presentation about(Experiment other) {
    return new Presentation(experiment.at(other.place()), sources);
  }

  /**
   * The covariates, and beside them the blocks if those are large enough for their levels to be
   * learnt.
   */
  public static Presentation withBlocks(Experiment experiment) {
    Design design = experiment.design();
    if (!design.hasLargeBlocks()) {
      return of(experiment);
    }
    List<String> labels = IntStream.range(0, design.blocks()).mapToObj(Integer::toString).toList();
    Covariates more =
        experiment.covariates().with("block", new Column.Categorical(design.blockOfRow(), labels));
    int[] sources = PlainArrays.indices(more.columns().size());
    sources[sources.length - 1] = NO_SOURCE;
    return new Presentation(experiment.withCovariates(more), sources);
  }

  /** The same columns in another form. */
  public Presentation as(Covariates others) {
    return new Presentation(experiment.withCovariates(others), sources);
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
