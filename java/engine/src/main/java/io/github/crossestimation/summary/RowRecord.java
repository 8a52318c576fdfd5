package io.github.crossestimation.summary;

import io.github.crossestimation.trial.DroppedRows;
import io.github.crossestimation.trial.MissingOutcomeCounts;
import io.github.crossestimation.trial.Notes;
import io.github.crossestimation.trial.UnitIds;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a summary remembers of its rows, beside their moments.
 *
 * @param unseen the rows that were randomized but had no outcome at all, and so are in no cell
 * @param dropped all the rows that are in no cell for want of some value
 * @param repeatedId an id that came twice in one chunk, or an empty text
 * @param warnings what else the rows of some chunk showed, and their moments cannot
 * @param marginal whether some rows were known only by their arm's figures for one outcome at a
 *     time, so that products of two outcomes are missing, and the extremes are only bounds
 */
public record RowRecord(
    MissingOutcomeCounts unseen,
    DroppedRows dropped,
    String repeatedId,
    List<String> warnings,
    boolean marginal) {
  private static final int MOST_WARNINGS = 3;

  /** The record of a format that counted, at most, the rows without outcomes. */
  static RowRecord beforeFormat4(
      MissingOutcomeCounts unseen, List<String> outcomes, boolean marginal) {
    Map<String, Long> byArm = new HashMap<>();
    unseen.counts().forEach((key, count) -> byArm.merge(key.get(0), count, Long::sum));
    List<String> lacking = byArm.isEmpty() ? List.of() : List.of(DroppedRows.namesOf(outcomes));
    return new RowRecord(unseen, new DroppedRows(byArm, lacking, false), "", List.of(), marginal);
  }

  public RowRecord plus(RowRecord other) {
    return new RowRecord(
        unseen.plus(other.unseen),
        dropped.plus(other.dropped),
        repeatedId.isEmpty() ? other.repeatedId : repeatedId,
        Stream.concat(warnings.stream(), other.warnings.stream())
            .distinct()
            .limit(MOST_WARNINGS)
            .toList(),
        marginal || other.marginal);
  }

  /** A record of warnings alone. */
  public static RowRecord warningOf(List<String> warnings) {
    return new RowRecord(MissingOutcomeCounts.NONE, DroppedRows.NONE, "", warnings, false);
  }

  /** What is doubtful in the rows, as warnings. */
  public Notes doubts() {
    Notes notes = new Notes();
    if (!repeatedId.isEmpty()) {
      notes.warn(UnitIds.describeRepeat(repeatedId));
    }
    warnings.forEach(notes::warn);
    return notes;
  }
}
