package io.github.crossestimation.exact;

import io.github.crossestimation.checks.OutcomeChecks;
import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Frequencies;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the checks of a trial, and says what each found. */
public final class Inspection {
  /** Several tests are made of every trial, so each is held to more than the usual 0.05. */
  static final double FLAG_BELOW = 0.01;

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
    return new TrialChecks(List.copyOf(checks), sizes.arms(counts, missing), imbalance);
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
    checks.add(balance.asBalance(names));
    return balance.byColumn(names);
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
    checks.add(
        compare(List.of(totals(Descriptives.centred(lacks))))
            .asMissing(outcome.name(), lacking, counts));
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
