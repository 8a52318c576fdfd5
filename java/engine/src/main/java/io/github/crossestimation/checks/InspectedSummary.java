package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.summary.SummaryEncoding;
import io.github.crossestimation.trial.Notes;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A summary, for the checks of its trial. Its tests use chi-squared, and balance is that of the
 * rows with some outcome.
 */
public final class InspectedSummary implements Inspected {
  private final Summary summary;
  private final List<String> arms;
  private final Map<String, Integer> blocks = new LinkedHashMap<>();
  private final boolean complete;

  /**
   * {@code arms} are those that were assigned, with the control first. The summary is {@code
   * complete} if its counts are known to leave out no row without outcomes.
   */
  public InspectedSummary(Summary summary, List<String> arms, boolean complete) {
    Require.atLeast("The number of rows", summary.cells().size(), 1);
    this.summary = summary;
    this.arms = arms;
    this.complete = complete;
    Stream.concat(
            summary.blocks().stream(),
            summary.record().unseen().counts().keySet().stream().map(key -> key.get(1)))
        .forEach(block -> blocks.putIfAbsent(block, blocks.size()));
  }

  @Override
  public CellCounts assigned() {
    return counts(withUnseen(count(cell -> true)));
  }

  @Override
  public List<String> outcomes() {
    return summary.outcomes().stream().map(Summary.OutcomeEntry::name).toList();
  }

  @Override
  public Compared covariates() {
    Moments all =
        Moments.merged(
            summary.cells().stream().map(cell -> cell.moments().plain()).toArray(Moments[]::new));
    SummaryEncoding encoding = new SummaryEncoding(summary, all);
    int width = encoding.names().size();
    Heap.require(Moments.bytes(width, blocks.size() * arms.size()), "The check of balance");
    Moments[] cells = new Moments[blocks.size() * arms.size()];
    Arrays.setAll(cells, unused -> new Moments(width));
    summary
        .cells()
        .forEach(cell -> cells[placeOf(cell)].merge(encoding.encode(cell.moments().plain(), 0, 0)));
    return new Compared(encoding.names(), Imbalance.of(counts(count(cell -> true)), cells));
  }

  @Override
  public Lacking lacking(int outcome) {
    CellCounts all = assigned();
    long[] lacking = withUnseen(count(cell -> !summary.has(cell, outcome)));
    Moments[] cells = new Moments[lacking.length];
    for (int cell = 0; cell < cells.length; cell++) {
      double share = lacking[cell] / (double) Math.max(1, all.rows()[cell]);
      cells[cell] =
          Moments.uncorrelated(
              all.rows()[cell], new double[] {share}, new double[] {lacking[cell] * (1 - share)});
    }
    return new Lacking(
        IntStream.range(0, arms.size()).mapToLong(counts(lacking)::rowsInArm).toArray(),
        complete ? Imbalance.of(all, cells) : null);
  }

  @Override
  public TrialChecks.@Nullable Check dominantRow(int outcome) {
    return null;
  }

  @Override
  public Notes notes() {
    return summary.record().doubts();
  }

  /** The rows in some of the summary's cells, by block and then arm. */
  private long[] count(Predicate<Summary.Cell> wanted) {
    long[] rows = new long[blocks.size() * arms.size()];
    summary.cells().stream()
        .filter(wanted)
        .forEach(cell -> rows[placeOf(cell)] += cell.moments().rows());
    return rows;
  }

  private long[] withUnseen(long[] rows) {
    summary
        .record()
        .unseen()
        .counts()
        .forEach(
            (key, count) ->
                rows[
                        Objects.requireNonNull(blocks.get(key.get(1))) * arms.size()
                            + arms.indexOf(key.get(0))] +=
                    count);
    return rows;
  }

  private int placeOf(Summary.Cell cell) {
    return cell.block() * arms.size() + arms.indexOf(summary.arms().get(cell.arm()));
  }

  private CellCounts counts(long[] rows) {
    return new CellCounts(arms, List.copyOf(blocks.keySet()), rows, rows, false);
  }
}
