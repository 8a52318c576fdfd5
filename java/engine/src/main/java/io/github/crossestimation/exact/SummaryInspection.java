package io.github.crossestimation.exact;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.summary.SummaryEncoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The checks of a trial that its summary allows. Its tests use chi-squared, and balance is that of
 * the rows with some outcome.
 */
public final class SummaryInspection {
  private final Summary summary;
  private final List<String> arms;
  private final List<String> blocks;

  private SummaryInspection(Summary summary, List<String> arms) {
    this.summary = summary;
    this.arms = arms;
    blocks =
        Stream.concat(
                summary.blocks().stream(),
                summary.unseen().counts().keySet().stream().map(key -> key.get(1)))
            .distinct()
            .toList();
  }

  /** An arm may be known only from rows that had no outcome. */
  public static List<String> armsOf(Summary summary) {
    return Stream.concat(
            summary.arms().stream(),
            summary.unseen().counts().keySet().stream().map(key -> key.get(0)))
        .distinct()
        .sorted()
        .toList();
  }

  /**
   * Runs the checks.
   *
   * @param arms those of {@link #armsOf}, with the control first
   * @param complete whether it is known that the summary's counts leave out no row without outcomes
   */
  public static TrialChecks run(
      Summary summary, List<String> arms, ShareCheck planned, boolean complete) {
    Require.atLeast("The number of rows", summary.cells().size(), 1);
    Require.atLeast("The number of arms", arms.size() + planned.lost().size(), 2);
    return new SummaryInspection(summary, arms)
        .run(planned.withoutUnplanned(arms.size()), complete);
  }

  private TrialChecks run(ShareCheck sizes, boolean complete) {
    CellCounts all = counts(withUnseen(count(cell -> true)));
    List<TrialChecks.Check> checks = new ArrayList<>(List.of(sizes.run(all)));
    SummaryEncoding encoding =
        new SummaryEncoding(
            summary,
            Moments.merged(
                summary.cells().stream()
                    .map(cell -> cell.moments().plain())
                    .toArray(Moments[]::new)));
    Imbalance balance = balance(encoding);
    checks.add(balance.asBalance(encoding.names()));
    List<long[]> missing = new ArrayList<>();
    for (int k = 0; k < summary.outcomes().size(); k++) {
      int outcome = k;
      long[] lacking = withUnseen(count(cell -> !summary.has(cell, outcome)));
      CellCounts byCell = counts(lacking);
      missing.add(IntStream.range(0, arms.size()).mapToLong(byCell::rowsInArm).toArray());
      String name = summary.outcomes().get(k).name();
      checks.add(complete ? checkMissing(name, lacking, all, missing.get(k)) : unknown(name));
    }
    return new TrialChecks(
        List.copyOf(checks), sizes.arms(all, missing), balance.byColumn(encoding.names()));
  }

  private Imbalance balance(SummaryEncoding encoding) {
    int width = encoding.names().size();
    Heap.require(Moments.bytes(width, blocks.size() * arms.size()), "The check of balance");
    Moments[] cells = new Moments[blocks.size() * arms.size()];
    Arrays.setAll(cells, unused -> new Moments(width));
    summary
        .cells()
        .forEach(cell -> cells[placeOf(cell)].merge(encoding.encode(cell.moments().plain(), 0, 0)));
    return Imbalance.of(counts(count(cell -> true)), cells);
  }

  private static TrialChecks.Check checkMissing(
      String outcome, long[] lacking, CellCounts all, long[] byArm) {
    Moments[] cells = new Moments[lacking.length];
    for (int cell = 0; cell < cells.length; cell++) {
      double share = lacking[cell] / (double) Math.max(1, all.rows()[cell]);
      cells[cell] =
          Moments.uncorrelated(
              all.rows()[cell], new double[] {share}, new double[] {lacking[cell] * (1 - share)});
    }
    return Imbalance.of(all, cells)
        .asMissing(outcome, Arrays.stream(byArm).asDoubleStream().toArray(), all);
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

  /** By block and then arm, the rows in some of the summary's cells. */
  private long[] count(Predicate<Summary.Cell> wanted) {
    long[] rows = new long[blocks.size() * arms.size()];
    summary.cells().stream()
        .filter(wanted)
        .forEach(cell -> rows[placeOf(cell)] += cell.moments().rows());
    return rows;
  }

  private long[] withUnseen(long[] rows) {
    summary
        .unseen()
        .counts()
        .forEach(
            (key, count) ->
                rows[blocks.indexOf(key.get(1)) * arms.size() + arms.indexOf(key.get(0))] += count);
    return rows;
  }

  private int placeOf(Summary.Cell cell) {
    return cell.block() * arms.size() + arms.indexOf(summary.arms().get(cell.arm()));
  }

  private CellCounts counts(long[] rows) {
    return new CellCounts(arms, blocks, rows, rows, false);
  }
}
