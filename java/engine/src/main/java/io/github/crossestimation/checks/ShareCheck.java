package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compares the arms' sizes with those that were planned.
 *
 * @param planned on any scale: for each arm, and then for each that is lost; null for equal shares
 * @param lost the arms that were planned, and have no rows
 */
@Internal
public record ShareCheck(double @Nullable [] planned, List<String> lost) {
  public static final ShareCheck EQUAL = new ShareCheck(null, List.of());

  /** Without the lost arms whose share is 0, which were never planned. */
  ShareCheck withoutUnplanned(int arms) {
    if (planned == null) {
      return this;
    }
    Require.length("shares", planned.length, arms + lost.size(), "arm");
    int[] kept =
        IntStream.range(0, planned.length).filter(k -> k < arms || planned[k] != 0).toArray();
    return new ShareCheck(
        PlainArrays.pick(planned, kept),
        Arrays.stream(kept).skip(arms).mapToObj(k -> lost.get(k - arms)).toList());
  }

  /** The planned shares, scaled to add up to 1. */
  double[] shares(int arms) {
    double[] shares = planned == null ? PlainArrays.filled(arms + lost.size(), 1) : planned.clone();
    Arrays.stream(shares)
        .forEach(share -> Require.positive("The share of an arm with rows", share));
    Vectors.scale(shares, 1 / Vectors.sum(shares));
    return shares;
  }

  /** {@code missing} counts rows by outcome and arm. */
  List<TrialChecks.Arm> arms(CellCounts counts, List<long[]> missing) {
    double[] shares = shares(counts.arms().size());
    return IntStream.range(0, counts.arms().size())
        .mapToObj(
            arm ->
                new TrialChecks.Arm(
                    counts.arms().get(arm),
                    counts.rowsInArm(arm),
                    counts.unitsInArm(arm),
                    shares[arm],
                    missing.stream().map(byArm -> byArm[arm]).toList()))
        .toList();
  }

  TrialChecks.Check run(CellCounts counts) {
    int arms = counts.arms().size();
    double[] shares = shares(arms);
    long[] units = new long[shares.length];
    Arrays.setAll(units, arm -> arm < arms ? counts.unitsInArm(arm) : 0);
    double total = (double) Arrays.stream(units).sum();
    ArmSizes sizes = new ArmSizes(units, shares);
    double pValue = sizes.pValue();
    boolean flagged = pValue < Inspection.FLAG_BELOW || !lost.isEmpty();
    return new TrialChecks.Check(
        "arm sizes",
        "",
        sizes.statistic(),
        pValue,
        flagged,
        Inspection.percents(units.length, arm -> units[arm] / total)
            + " of the "
            + counts.unitName()
            + "s, against "
            + (planned == null
                ? "equal shares"
                : Inspection.percents(units.length, arm -> shares[arm]))
            + "."
            + (flagged ? " " + advice() : ""));
  }

  private String advice() {
    if (!lost.isEmpty()) {
      return "No row is in arm "
          + Labels.list(lost)
          + ". If it was planned, its rows were lost; if not, give it a share of 0.";
    }
    return planned == null
        ? "If other shares were planned, give them; if not, look for lost rows."
        : "Look for rows that were lost or counted twice.";
  }
}
