package io.github.crossestimation.summary;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.trial.LabelRules;
import io.github.crossestimation.trial.Losses;
import io.github.crossestimation.trial.Notes;
import io.github.crossestimation.trial.ValueRules;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rules of a trial's values, as far as a summary can show them, and those of merging. */
public final class SummaryRules {
  /** Two summaries of fewer rows could be identical by chance. */
  private static final int ROWS_TO_TELL_APART = 20;

  private SummaryRules() {}

  /** Refuses a summary that cannot be analysed. The order has its arms, with the control first. */
  public static void requireAnalysable(Summary summary, List<String> armOrder) {
    String dropped = losses(summary).ofDropped();
    if (summary.cells().isEmpty()) {
      throw new IllegalArgumentException(("There are no rows to analyse. " + dropped).strip());
    }
    if (!armOrder.containsAll(summary.arms())) {
      throw new IllegalArgumentException(
          "The summary is damaged: it holds the arms "
              + Labels.list(summary.arms())
              + ", and not "
              + Labels.list(armOrder)
              + ".");
    }
    for (String arm : armOrder) {
      if (!summary.arms().contains(arm)) {
        throw new IllegalArgumentException(
            ("Arm \""
                    + arm
                    + "\" has no rows once those with missing values are dropped. "
                    + dropped)
                .strip());
      }
    }
    LabelRules.requireArms(armOrder, summary.rows());
    LabelRules.requireOneSpelling("The treatment", armOrder);
    ValueRules.requireFewMeans(
        summary.outcomes().size(),
        1 + summary.subgroups().stream().mapToLong(variable -> variable.levels().size()).sum(),
        armOrder.size());
  }

  /** What {@code RowRules} would have told of the summary's rows. */
  public static Notes notes(Summary summary) {
    Notes notes = new Notes();
    losses(summary).tell(notes);
    notes.addAll(summary.record().doubts());
    ValueRules.noteRepeatedName(
        summary.covariates().stream().map(SummaryColumn::name).toList(), notes);
    summary.covariates().forEach(own -> ValueRules.warnOfTwins(own.name(), own.levels(), notes));
    LabelRules.noteMissingCodes("The treatment", summary.arms(), notes);
    LabelRules.noteMissingCodes("The column of blocks", summary.blocks(), notes);
    return notes;
  }

  private static Losses losses(Summary summary) {
    Map<String, Map<String, Long>> byOutcome = new LinkedHashMap<>();
    for (int k = 0; k < summary.outcomes().size() && !summary.record().marginal(); k++) {
      for (Summary.Cell cell : summary.cells()) {
        if (!summary.has(cell, k)) {
          byOutcome
              .computeIfAbsent(summary.outcomes().get(k).name(), unused -> new HashMap<>())
              .merge(summary.arms().get(cell.arm()), cell.moments().rows(), Long::sum);
        }
      }
    }
    Map<String, Long> bySubgroups = new LinkedHashMap<>();
    for (int v = 0; v < summary.subgroups().size(); v++) {
      for (Summary.Cell cell : summary.cells()) {
        if (cell.level(v) < 0) {
          bySubgroups.merge(summary.subgroups().get(v).name(), cell.moments().rows(), Long::sum);
        }
      }
    }
    return new Losses(summary.record().dropped(), byOutcome, bySubgroups, Set.of());
  }

  /** Refuses two summaries of the same rows, and labels that the two spell in different ways. */
  public static void requireMergeable(Summary one, Summary other, Summary merged) {
    // Two tables of arms' figures have no folds, and may well be alike.
    if (one.rows() >= ROWS_TO_TELL_APART && !one.record().marginal() && areAlike(one, other)) {
      throw new IllegalArgumentException(
          "The two summaries are identical, so a chunk would count twice. Merge each chunk once,"
              + " and give every unit an id of its own.");
    }
    for (int d = 0; d < merged.dimensions().size(); d++) {
      int own = d;
      // A stored summary may hold such labels already, and must still be usable.
      if (Stream.of(one, other)
          .allMatch(part -> Labels.firstTwins(part.dimensions().get(own).levels()).isEmpty())) {
        Summary.Dimension dimension = merged.dimensions().get(d);
        LabelRules.requireOneSpelling("`" + dimension.name() + "`", dimension.levels());
      }
    }
  }

  /** What two summaries show beside each other, and will not show once they are merged. */
  public static RowRecord doubtsOfMerging(Summary one, Summary other) {
    boolean ramped = !one.weighted() && PartShares.differ(one, other);
    return RowRecord.warningOf(ramped ? List.of(PartShares.WARNING) : List.of());
  }

  private static boolean areAlike(Summary one, Summary other) {
    return one.dimensions().equals(other.dimensions())
        && one.cells().size() == other.cells().size()
        && IntStream.range(0, one.cells().size())
            .allMatch(k -> areAlike(one.cells().get(k), other.cells().get(k)));
  }

  private static boolean areAlike(Summary.Cell one, Summary.Cell other) {
    Moments mine = one.moments().weighted();
    Moments theirs = other.moments().weighted();
    return Arrays.equals(one.key(), other.key())
        && mine.rows() == theirs.rows()
        && mine.weight() == theirs.weight()
        && Arrays.equals(mine.means(), theirs.means());
  }
}
