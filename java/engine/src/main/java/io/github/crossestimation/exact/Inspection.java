package io.github.crossestimation.exact;

import io.github.crossestimation.checks.OutcomeChecks;
import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Frequencies;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the checks of a trial, and says what each found. */
public final class Inspection {
  /** Several tests are made of every trial, so each is held to more than the usual 0.05. */
  static final double FLAG_BELOW = 0.01;

  /** With this share of an arm's outcomes missing, bias is to be feared even if the arms agree. */
  private static final double MUCH_MISSING = 0.2;

  /** Beyond this many units the tests use chi-squared, which needs no row for each. */
  private static final double MOST_TO_REPEAT = 1e6;

  private final Study study;
  private final Design design;
  private final CellCounts counts;

  /** By row; null if each is one unit. */
  private final double @Nullable [] units;

  private final Workers workers;
  private final List<TrialChecks.Check> checks = new ArrayList<>();

  private Inspection(Study given, Workers workers) {
    Frequencies frequencies = given.frequencies();
    boolean counted =
        frequencies != null
            && frequencies.units() > MOST_TO_REPEAT
            && !given.design().isClustered();
    // Two copies of a row are as many as a design needs.
    study = counted ? given.repeatingUpTo(2) : given.expanded();
    this.workers = workers;
    design = study.design();
    Frequencies left = study.frequencies();
    units = left == null ? null : left.ofRows();
    counts = left == null ? design.cellCounts() : left.count(design);
  }

  public static TrialChecks run(Study study, ShareCheck sizes, Workers workers) {
    study.requirePlain("the checks of a trial");
    return new Inspection(study, workers).run(sizes.withoutUnplanned(study.design().arms()));
  }

  private TrialChecks run(ShareCheck sizes) {
    checks.add(sizes.run(counts));
    List<Adjustment.Balance> imbalance = checkBalance();
    List<long[]> missing = study.outcomes().stream().map(this::checkMissing).toList();
    study.outcomes().forEach(this::checkRows);
    double[] shares = sizes.shares(design.arms());
    return new TrialChecks(
        List.copyOf(checks),
        IntStream.range(0, design.arms())
            .mapToObj(
                arm ->
                    new TrialChecks.Arm(
                        design.armLabels().get(arm),
                        counts.rowsInArm(arm),
                        counts.unitsInArm(arm),
                        shares[arm],
                        missing.stream().map(byArm -> byArm[arm]).toList()))
            .toList(),
        imbalance);
  }

  /** {@code columns} have a value for each row, or for each cluster. */
  private Imbalance compare(List<Column.Numeric> columns) {
    if (units == null || columns.isEmpty()) {
      return Balance.test(design, columns, workers);
    }
    Parts cells =
        new Parts(new int[design.rows()], 1, design.cellOfUnit(), counts.units().length, units);
    return Imbalance.of(counts, Moments.of(columns, cells, workers)[0]);
  }

  private List<Adjustment.Balance> checkBalance() {
    List<String> names = new ArrayList<>(study.covariates().features().names());
    List<Column.Numeric> columns = new ArrayList<>(study.covariates().features().columns());
    if (design.isClustered()) {
      columns.replaceAll(column -> totals(Descriptives.centred(column.toArray())));
      columns.add(totals(PlainArrays.filled(design.rows(), 1)));
      names.add("(cluster size)");
    }
    Imbalance balance = compare(columns);
    double[][] scores = balance.scores();
    List<Adjustment.Balance> imbalance =
        IntStream.range(0, balance.kept().length)
            .mapToObj(
                j ->
                    new Adjustment.Balance(
                        names.get(balance.kept()[j]),
                        Arrays.stream(scores).map(ofArm -> ofArm[j]).toList()))
            .toList();
    ToDoubleFunction<Adjustment.Balance> largest =
        column -> column.differences().stream().mapToDouble(Math::abs).max().orElse(0);
    add(
        "balance",
        "",
        imbalance.isEmpty() ? Double.NaN : balance.statistic(),
        balance.pValue(),
        false,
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
    double[] lacking = new double[design.arms()];
    for (int row = 0; row < lacks.length; row++) {
      lacking[design.armOfRow()[row]] += lacks[row] * (units == null ? 1 : units[row]);
    }
    IntToDoubleFunction share = arm -> lacking[arm] / counts.rowsInArm(arm);
    boolean many =
        IntStream.range(0, lacking.length).anyMatch(arm -> share.applyAsDouble(arm) > MUCH_MISSING);
    Imbalance balance = compare(List.of(totals(Descriptives.centred(lacks))));
    double pValue = balance.pValue();
    add(
        "missing outcomes",
        outcome.name(),
        Double.isNaN(pValue) ? pValue : balance.statistic(),
        pValue,
        many,
        Vectors.sum(lacks) == 0
            ? "None."
            : percents(lacking.length, share)
                + " of the rows."
                + (pValue < FLAG_BELOW
                    ? " The arms differ in who is seen, which can bias the effect."
                    : many
                        ? " So many can bias the effect, even if the arms lose equal shares."
                        : ""));
    return Arrays.stream(lacking).mapToLong(Math::round).toArray();
  }

  private void checkRows(Outcome outcome) {
    try {
      int[] rows = study.rowsWith(outcome);
      Design seen = study.design(rows);
      double[] own = units == null ? null : PlainArrays.pick(units, rows);
      Design weighted = own == null ? seen : seen.withWeights(own);
      Response response = outcome.on(weighted);
      OutcomeChecks.Dominant most =
          OutcomeChecks.dominantRow(
              seen, response.metric().influenceByArm(response.columns(), weighted), response, own);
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

  private void add(
      String name, String outcome, double statistic, double pValue, boolean grave, String detail) {
    checks.add(
        new TrialChecks.Check(
            name, outcome, statistic, pValue, grave || pValue < FLAG_BELOW, detail));
  }

  private Column.Numeric totals(double[] ofRows) {
    double[] totals = new double[design.units()];
    for (int row = 0; row < ofRows.length; row++) {
      totals[design.unitOfRow()[row]] += ofRows[row];
    }
    return new Column.Dense(totals);
  }

  static String percents(int arms, IntToDoubleFunction share) {
    return IntStream.range(0, Math.min(8, arms))
            .mapToObj(arm -> percent(share.applyAsDouble(arm)))
            .collect(Collectors.joining(" / "))
        + (arms > 8 ? " / ..." : "");
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
