package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.trial.Notes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the checks of a trial ask of its data, which may be rows or a summary. */
public sealed interface Inspected permits InspectedRows, InspectedSummary {
  /** Some columns' names, and how far they differ between the arms. */
  record Compared(List<String> names, Imbalance imbalance) {}

  /** The rows of each arm that lack an outcome, and how far those shares differ. */
  record Lacking(long[] byArm, @Nullable Imbalance imbalance) {}

  /** The rows and units that were randomized, whether or not they have an outcome. */
  CellCounts assigned();

  List<String> outcomes();

  Compared covariates();

  /** The imbalance is null if the data may have left out some rows that lack the outcome. */
  Lacking lacking(int outcome);

  /** The check of the row that holds most of an arm's variance, or null without the rows. */
  TrialChecks.@Nullable Check dominantRow(int outcome);

  /** What the user is to be told of the data's values. */
  Notes notes();
}
