package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.infer.TrialChecks;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the checks of a trial, and says what each found. */
public final class Inspection {
  /** Several tests are made of every trial, so each is held to more than the usual 0.05. */
  static final double FLAG_BELOW = 0.01;

  private Inspection() {}

  public static TrialChecks run(Inspected trial, ShareCheck planned) {
    CellCounts counts = trial.assigned();
    ShareCheck sizes = planned.withoutUnplanned(counts.arms().size());
    Inspected.Compared covariates = trial.covariates();
    List<TrialChecks.Check> checks = new ArrayList<>();
    checks.add(sizes.run(counts));
    checks.add(covariates.imbalance().asBalance(covariates.names()));
    List<long[]> missing = new ArrayList<>();
    for (String outcome : trial.outcomes()) {
      Inspected.Lacking lacking = trial.lacking(missing.size());
      Imbalance imbalance = lacking.imbalance();
      checks.add(
          imbalance == null
              ? unknown(outcome)
              : imbalance.asMissing(outcome, lacking.byArm(), counts));
      missing.add(lacking.byArm());
    }
    for (int k = 0; k < missing.size(); k++) {
      Stream.ofNullable(trial.dominantRow(k)).forEach(checks::add);
    }
    for (String doubt : trial.notes().warnings()) {
      checks.add(new TrialChecks.Check("data", "", Double.NaN, Double.NaN, true, doubt));
    }
    return new TrialChecks(
        List.copyOf(checks),
        sizes.arms(counts, missing),
        covariates.imbalance().byColumn(covariates.names()),
        trial.notes().notes(),
        trial.notes().warnings());
  }

  private static TrialChecks.Check unknown(String outcome) {
    return new TrialChecks.Check(
        "missing outcomes",
        outcome,
        Double.NaN,
        Double.NaN,
        true,
        "Not known: before version 2.2.0, a summary did not count the rows that had no outcome, and"
            + " the arms' sizes leave those out too. Summarise the rows again.");
  }

  static String percents(int arms, IntToDoubleFunction share) {
    return IntStream.range(0, Math.min(8, arms))
            .mapToObj(arm -> percent(share.applyAsDouble(arm)))
            .collect(Collectors.joining(" / "))
        + (arms > 8 ? " / ..." : "");
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
