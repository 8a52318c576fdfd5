package io.github.crossestimation.pipeline;

import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.InfluentialRow;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.trial.Notes;
import java.util.List;
import java.util.function.Function;

/** One outcome's predictions or slopes on one split, with the columns that they adjust. */
sealed interface Fit permits RowFit, AncovaFit, SummaryFit {
  /**
   * The columns and the predictions in one slice's cells. A subgroup's are its blocks whatever the
   * strata, since it is too small for its folds to act as blocks.
   */
  Observed measure(int slice, Strata strata);

  /** The joint means of what was measured in a slice, unless the fit has a variance of its own. */
  default JointMeans means(int slice, Measurements data, Function<Measurements, JointMeans> usual) {
    return usual.apply(data);
  }

  /** The whole trial's joint means of the first column, and of another that no learner has seen. */
  default JointMeans beside(double[] column, Function<Measurements, JointMeans> usual) {
    throw new IllegalStateException("A summary has no rows.");
  }

  /** The whole trial's rows, with their folds and predictions. */
  default FittedRows rows() {
    throw new IllegalStateException("A summary has no rows.");
  }

  /** The strata that the estimate needs. */
  Strata strata();

  /** For each arm, how many slopes were fitted to the rows that they predict. */
  double[] slopesSpent();

  Diagnostics diagnostics();

  /** The fits of a stack's learners, each alone. */
  default List<Fit> members() {
    return List.of();
  }

  default InfluentialRow influentialRow() {
    return InfluentialRow.NONE;
  }

  /** What is doubtful in this split's models of missing outcomes. */
  default Notes doubts() {
    return new Notes();
  }
}
