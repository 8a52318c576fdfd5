package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.Notes;
import java.util.List;
import java.util.function.IntFunction;

/** A trial's data, as rows or as a summary. */
public sealed interface Input permits RowInput, SummaryInput {
  List<String> outcomes();

  Factorial factors();

  boolean hasSubgroups();

  /** Whether there are several results, which need a joint covariance. */
  default boolean isJoint() {
    return outcomes().size() > 1 || hasSubgroups();
  }

  /** The rows or cells that an outcome is about. Outcomes with equal ones form a cohort. */
  int[] scopeOf(int outcome);

  /** Prepares a cohort, and returns what makes the source of each outcome in it. */
  IntFunction<Source> open(int[] scope, Workers workers);

  /** How many rows the caller gave, whether or not they count; 0 for a summary. */
  default int givenRows() {
    return 0;
  }

  /** What the user is to be told of the whole trial's values. */
  Notes notes();

  /** The rows and units that count in the cohorts that have been opened. */
  Findings.Size size();
}
