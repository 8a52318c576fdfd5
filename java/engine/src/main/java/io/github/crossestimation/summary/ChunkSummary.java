package io.github.crossestimation.summary;

import io.github.crossestimation.data.Frequencies;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.RowRules;
import io.github.crossestimation.trial.Trial;
import io.github.crossestimation.trial.UnitIds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Applies the rules of a trial to a chunk of its rows, and summarises those that count. */
public final class ChunkSummary {
  /** Beyond these, the powers of a weight that a summary keeps would overflow. */
  private static final double LEAST_WEIGHT = 1e-20;

  private static final double MOST_WEIGHT = 1e20;

  private final RowRules rules;
  private final int[] keptRows;
  private final ChunkRows rows;

  private ChunkSummary(Trial trial, String idName, BitSet withoutId) {
    rules = new RowRules(trial, RowRules.Purpose.DROP, Map.of(idName, withoutId));
    keptRows = rules.keptRows();
    Trial kept = rules.kept();
    SummarySize.requireFewArms(kept.allocation().arms().usedLevels().size());
    kept.allocation().requireOneSpelling();
    requireModerateWeights(kept);
    rows = ChunkRows.of(kept, kept.outcomes(), kept.weights());
  }

  /** Summarises rows that each have an id, and may stand for several units. */
  public static Summary ofUnits(Trial trial, UnitIds ids, int folds, long seed, Workers workers) {
    Require.length("id", ids.hashes().length, trial.rows(), "row of the covariates");
    ChunkSummary chunk = new ChunkSummary(trial, ids.name(), ids.missingRows());
    long[] hashes = Arrays.stream(chunk.keptRows).mapToLong(row -> ids.hashes()[row]).toArray();
    Frequencies counts = trial.frequencies();
    Summary summary =
        counts == null
            ? ChunkCells.summarize(
                chunk.rows,
                Arrays.stream(hashes).mapToInt(hash -> UnitIds.foldOf(hash, folds)).toArray(),
                folds,
                seed,
                workers)
            : ChunkCells.summarize(
                chunk.rows, counts.pick(chunk.keptRows).deal(hashes, folds), seed, workers);
    return chunk.recording(summary, ids.firstRepeated(chunk.keptRows));
  }

  /** Summarises rows that are a database's groups. Units with no id are in a group with no fold. */
  public static Summary ofGroups(
      Trial trial, GroupSums groups, String repeatedId, int folds, long seed, Workers workers) {
    BitSet withoutId = new BitSet();
    IntStream.range(0, trial.rows()).filter(row -> groups.folds()[row] < 0).forEach(withoutId::set);
    ChunkSummary chunk = new ChunkSummary(trial, "id", withoutId);
    GroupSums kept = groups.pick(chunk.keptRows);
    kept.requireNoNegativeDenominator(trial.outcomes());
    return chunk.recording(
        ChunkCells.summarize(chunk.rows, kept, folds, seed, workers), repeatedId);
  }

  private Summary recording(Summary summary, String repeatedId) {
    return summary.with(
        new RowRecord(
            rules.emptyRows().counts(), rules.losses().dropped(), repeatedId, List.of(), false));
  }

  private static void requireModerateWeights(Trial trial) {
    for (double weight : Objects.requireNonNullElse(trial.weights(), new double[0])) {
      if (weight > 0 && (weight < LEAST_WEIGHT || weight > MOST_WEIGHT)) {
        throw new IllegalArgumentException(
            "`weights` holds "
                + weight
                + ", but in a summary a weight must be 0, or from 1e-20 to 1e20. Rescale them.");
      }
    }
  }
}
