package io.github.crossestimation.summary;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Limits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How large a summary is, and why.
 *
 * @param counts for each thing that divides its rows, by that thing's name in the plural: how many
 *     there are
 */
public record SummarySize(int width, boolean weighted, long cells, Map<String, Long> counts) {
  /** A Java array holds little more. */
  private static final long MOST_BYTES = 2_000_000_000;

  static SummarySize of(Summary summary, long cells) {
    List<Summary.Dimension> all = summary.dimensions();
    Map<String, Long> levels = new LinkedHashMap<>();
    summary
        .subgroups()
        .forEach(variable -> levels.put(variable.name(), (long) variable.levels().size()));
    return of(
        summary.width(),
        summary.weighted(),
        cells,
        summary.folds(),
        summary.arms().size(),
        summary.blocks().size(),
        all.get(Summary.PATTERN).levels().size(),
        levels);
  }

  /** {@code levels} has the number of levels in each variable of subgroups. */
  public static SummarySize of(
      int width,
      boolean weighted,
      long cells,
      long folds,
      long arms,
      long blocks,
      long patterns,
      Map<String, Long> levels) {
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("arms", arms);
    counts.put("folds", folds);
    counts.put("blocks", blocks);
    levels.forEach((name, count) -> counts.put("levels of `" + name + "`", count));
    counts.put("patterns of missing outcomes", patterns);
    return new SummarySize(width, weighted, cells, counts);
  }

  /** The size of the cells in bytes, which is nearly all of the summary's. */
  double bytes() {
    return (double) cells
        * (4L * counts.size()
            + (weighted
                ? 16 + CellMoments.POWERS * MomentsFormat.bytes(width, true)
                : MomentsFormat.bytes(width, false)));
  }

  public boolean fits() {
    return bytes() <= MOST_BYTES;
  }

  public void requireStorable() {
    if (!fits()) {
      throw new IllegalArgumentException(
          "The summary would take "
              + Labels.number(Math.ceil(bytes() / 1e8) / 10)
              + " GB, but can take at most 2 GB. It keeps the products of "
              + width
              + " columns"
              + (weighted ? ", " + CellMoments.POWERS + " times over for the weights," : "")
              + " in each of "
              + cells
              + " cells, which come from "
              + counts.entrySet().stream()
                  .filter(count -> count.getValue() > 1)
                  .map(count -> count.getValue() + " " + count.getKey())
                  .collect(Collectors.joining(", "))
              + ". Use fewer columns, or fewer of those.");
    }
  }

  void requireRoom(int copies) {
    requireStorable();
    Heap.require(
        copies * Moments.bytes(width, weighted ? CellMoments.POWERS : 1) * cells,
        "A summary of " + width + " columns in " + cells + " cells");
  }

  public static void requireFewArms(long arms) {
    if (arms > Limits.SUMMARY_ARMS) {
      throw new IllegalArgumentException(
          "The treatment takes "
              + arms
              + " different values, but a summary holds at most "
              + Limits.SUMMARY_ARMS
              + " arms. Check that it is the right column.");
    }
  }

  public static void requireWidth(long columns) {
    if (columns > Limits.SUMMARY_COLUMNS) {
      throw new IllegalArgumentException(
          "A summary holds at most "
              + Limits.SUMMARY_COLUMNS
              + " covariate columns, counting each level of a category, but these make at least "
              + columns
              + ". Its size grows with their square. Use fewer, or analyse the rows in memory,"
              + " where sparse columns are cheap.");
    }
  }
}
