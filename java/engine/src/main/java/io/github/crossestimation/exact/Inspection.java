package io.github.crossestimation.exact;

import io.github.crossestimation.checks.OutcomeChecks;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the checks of a trial, and says what each found. */
public final class Inspection {
  /** Several tests are made of every trial, so each is held to more than the usual 0.05. */
  private static final double FLAG_BELOW = 0.01;

  private final Study study;
  private final Design design;
  private final Workers workers;
  private final List<TrialChecks.Check> checks = new ArrayList<>();

  private Inspection(Study study, Workers workers) {
    this.study = study;
    this.workers = workers;
    design = study.design();
  }

  /** Null shares are equal ones. */
  public static TrialChecks run(Study study, double @Nullable [] planned, Workers workers) {
    study.requirePlain("the checks of a trial");
    Inspection all = new Inspection(study, workers);
    double[] shares = all.checkSizes(planned);
    List<Adjustment.Balance> imbalance = all.checkBalance();
    List<long[]> missing = study.outcomes().stream().map(all::checkMissing).toList();
    study.outcomes().forEach(all::checkRows);
    Groups arms = Groups.of(all.design.armOfRow(), shares.length);
    return new TrialChecks(
        List.copyOf(all.checks),
        IntStream.range(0, shares.length)
            .mapToObj(
                arm ->
                    new TrialChecks.Arm(
                        all.design.armLabels().get(arm),
                        arms.size(arm),
                        all.design.unitsInArm(arm),
                        shares[arm],
                        missing.stream().map(counts -> counts[arm]).toList()))
            .toList(),
        imbalance);
  }

  private double[] checkSizes(double @Nullable [] planned) {
    double[] shares = planned == null ? PlainArrays.filled(design.arms(), 1) : planned.clone();
    Require.length("shares", shares.length, design.arms(), "arm");
    Arrays.stream(shares).forEach(share -> Require.positive("Each of the shares", share));
    Vectors.scale(shares, 1 / Vectors.sum(shares));
    ArmSizes sizes =
        new ArmSizes(IntStream.range(0, shares.length).map(design::unitsInArm).toArray(), shares);
    double pValue = sizes.pValue();
    add(
        "arm sizes",
        "",
        sizes.statistic(),
        pValue,
        byArm(arm -> percent(design.unitsInArm(arm) / (double) design.units()))
            + " of the "
            + design.unitName()
            + "s, against "
            + (planned == null ? "equal shares" : byArm(arm -> percent(shares[arm])))
            + "."
            + (pValue >= FLAG_BELOW
                ? ""
                : planned == null
                    ? " If other shares were planned, give them; if not, look for lost rows."
                    : " Look for rows that were lost or counted twice."));
    return shares;
  }

  private List<Adjustment.Balance> checkBalance() {
    List<String> names = new ArrayList<>(study.covariates().features().names());
    List<Column.Numeric> columns = new ArrayList<>(study.covariates().features().columns());
    if (design.isClustered()) {
      columns.replaceAll(column -> totals(Descriptives.centred(column.toArray())));
      columns.add(totals(PlainArrays.filled(design.rows(), 1)));
      names.add("(cluster size)");
    }
    Balance balance = new Balance(design, columns, workers);
    double[][] scores = balance.scores();
    List<Adjustment.Balance> imbalance =
        IntStream.range(0, balance.kept.length)
            .mapToObj(
                j ->
                    new Adjustment.Balance(
                        names.get(balance.kept[j]),
                        Arrays.stream(scores).map(ofArm -> ofArm[j]).toList()))
            .toList();
    ToDoubleFunction<Adjustment.Balance> largest =
        column -> column.differences().stream().mapToDouble(Math::abs).max().orElse(0);
    add(
        "balance",
        "",
        imbalance.isEmpty() ? Double.NaN : balance.statistic(),
        balance.pValue(workers),
        imbalance.stream()
            .max(Comparator.comparingDouble(largest))
            .map(
                worst ->
                    "Of "
                        + imbalance.size()
                        + (imbalance.size() == 1 ? " column, `" : " columns, `")
                        + worst.column()
                        + "` differs most, by "
                        + Labels.number(Math.round(10 * largest.applyAsDouble(worst)) / 10.0)
                        + " standard errors.")
            .orElse("There is no covariate to check."));
    return imbalance;
  }

  private long[] checkMissing(Outcome outcome) {
    double[] lacks = PlainArrays.filled(design.rows(), 1);
    for (int row : study.rowsWith(outcome)) {
      lacks[row] = 0;
    }
    long[] counts = new long[design.arms()];
    for (int row = 0; row < lacks.length; row++) {
      counts[design.armOfRow()[row]] += (long) lacks[row];
    }
    Groups arms = Groups.of(design.armOfRow(), design.arms());
    Balance balance = new Balance(design, List.of(totals(Descriptives.centred(lacks))), workers);
    double pValue = balance.pValue(workers);
    add(
        "missing outcomes",
        outcome.name(),
        Double.isNaN(pValue) ? pValue : balance.statistic(),
        pValue,
        Vectors.sum(lacks) == 0
            ? "None."
            : byArm(arm -> percent(counts[arm] / (double) arms.size(arm)))
                + " of the rows."
                + (pValue < FLAG_BELOW
                    ? " The arms differ in who is seen, which can bias the effect."
                    : ""));
    return counts;
  }

  private void checkRows(Outcome outcome) {
    try {
      Design seen = study.design(study.rowsWith(outcome));
      Response response = outcome.on(seen);
      OutcomeChecks.Dominant most =
          OutcomeChecks.dominantRow(
              seen, response.metric().pooledInfluence(response.columns()), response);
      checks.add(
          new TrialChecks.Check(
              "dominant row",
              outcome.name(),
              most.share(),
              Double.NaN,
              most.isTooMuch(),
              most.isTooMuch()
                  ? most.sentence()
                  : "No row holds more than " + percent(most.share()) + " of its arm's variance."));
    } catch (Inestimable e) {
      checks.add(
          new TrialChecks.Check(
              "dominant row",
              outcome.name(),
              Double.NaN,
              Double.NaN,
              true,
              "It cannot be analysed. " + e.reason()));
    }
  }

  private void add(String name, String outcome, double statistic, double pValue, String detail) {
    checks.add(
        new TrialChecks.Check(name, outcome, statistic, pValue, pValue < FLAG_BELOW, detail));
  }

  private Column.Numeric totals(double[] ofRows) {
    double[] totals = new double[design.units()];
    for (int row = 0; row < ofRows.length; row++) {
      totals[design.unitOfRow()[row]] += ofRows[row];
    }
    return new Column.Dense(totals);
  }

  private String byArm(IntFunction<String> figure) {
    return IntStream.range(0, Math.min(8, design.arms()))
            .mapToObj(figure)
            .collect(Collectors.joining(" / "))
        + (design.arms() > 8 ? " / ..." : "");
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
