package io.github.crossestimation.data;

import io.github.crossestimation.checks.Leaks;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.summary.ChunkSummary;
import io.github.crossestimation.summary.GroupSums;
import io.github.crossestimation.summary.RowRecord;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.trial.RepeatedUnits;
import io.github.crossestimation.trial.Trial;
import io.github.crossestimation.trial.UnitIds;
import java.io.Serializable;
import java.util.BitSet;

/**
 * Summarises chunks of an experiment as {@link TrialMoments}. A unit's fold is a hash of its id and
 * the seed, so it does not matter how the rows are cut into chunks, or in what order they come.
 * Immutable.
 */
public final class Summarizer implements Serializable {
  private static final long serialVersionUID = 1;

  /** The most covariate columns, counting each level and each indicator of missingness. */
  public static final int MOST_COLUMNS = Limits.SUMMARY_COLUMNS;

  private static final int DEFAULT_FOLDS = 10;
  private static final int MOST_FOLDS = 100;

  private final int folds;
  private final long seed;
  private final int threads;

  private Summarizer(int folds, long seed, int threads) {
    this.folds = folds;
    this.seed = seed;
    this.threads = threads;
  }

  /** Ten folds, a seed of 1, and every core. */
  public static Summarizer withDefaults() {
    return new Summarizer(DEFAULT_FOLDS, 1, Workers.cores());
  }

  /**
   * A copy that deals the units to this many folds. Summaries merge only if they have as many.
   *
   * @throws IllegalArgumentException if the count is not from 2 to 100
   */
  public Summarizer withFolds(int count) {
    if (count < 2 || count > MOST_FOLDS) {
      throw new IllegalArgumentException(
          "folds must be from 2 to " + MOST_FOLDS + " for a summary, but is " + count + ".");
    }
    return new Summarizer(count, seed, threads);
  }

  /** A copy that hashes the ids with this seed. Summaries merge only if they have the same one. */
  public Summarizer withSeed(long value) {
    return new Summarizer(folds, value, threads);
  }

  /**
   * A copy that uses at most this many threads. The result does not depend on their number.
   *
   * @throws IllegalArgumentException if the count is less than 1
   */
  public Summarizer withThreads(int count) {
    return new Summarizer(folds, seed, Require.atLeast("threads", count, 1));
  }

  /** A unit's fold, from 0. This mapping is part of the stored format. */
  public int foldOf(long id) {
    return UnitIds.foldOf(UnitIds.hash(id, seed), folds);
  }

  /**
   * The fold of a unit whose id is text. An id that spells a whole number, as "17" does, counts as
   * that number.
   */
  public int foldOf(String id) {
    return UnitIds.foldOf(UnitIds.hash(id, seed), folds);
  }

  /**
   * Summarises a chunk with one outcome. Each row is a unit of its own, and no outcome may be
   * missing.
   *
   * @throws IllegalArgumentException as {@link #summarize(Chunk, long[])} does, or if the lengths
   *     differ or an outcome is missing, infinite or too extreme to square
   */
  public TrialMoments summarize(Covariates covariates, double[] outcome, String[] arm, long[] ids) {
    return summarize(ofOneOutcome(covariates, outcome, arm), ids);
  }

  /**
   * Summarises a chunk with one outcome, whose units have texts as ids.
   *
   * @throws IllegalArgumentException as {@link #summarize(Covariates, double[], String[], long[])}
   *     does
   */
  public TrialMoments summarize(
      Covariates covariates, double[] outcome, String[] arm, String[] ids) {
    return summarize(ofOneOutcome(covariates, outcome, arm), ids);
  }

  /**
   * Summarises a chunk with any outcomes, weights, blocks and subgroups.
   *
   * @throws IllegalArgumentException unless there is one id for each row, or if the chunk has
   *     values that cannot be used, or more columns or arms than a summary holds
   */
  public TrialMoments summarize(Chunk chunk, long[] ids) {
    return Heap.within(() -> summarize(chunk.trial(), UnitIds.of("id", ids, new BitSet(), seed)));
  }

  /**
   * Summarises a chunk whose units have texts as ids, which {@link #foldOf(String)} deals to folds.
   *
   * @throws IllegalArgumentException as {@link #summarize(Chunk, long[])} does
   */
  public TrialMoments summarize(Chunk chunk, String[] ids) {
    return Heap.within(() -> summarize(chunk.trial(), UnitIds.of("id", ids, seed)));
  }

  @Internal
  public TrialMoments summarize(Trial trial, UnitIds ids) {
    Summary summary = ChunkSummary.ofUnits(trial, ids, folds, seed, Workers.of(threads));
    return new TrialMoments(
        summary
            .with(RowRecord.warningOf(Leaks.inChunk(trial)))
            .with(RowRecord.warningOf(RepeatedUnits.inChunk(trial))));
  }

  /** Summarises a trial with a row for each of a database's groups. */
  @Internal
  public TrialMoments summarize(Trial trial, GroupSums groups, String repeatedId) {
    return new TrialMoments(
        ChunkSummary.ofGroups(trial, groups, repeatedId, folds, seed, Workers.of(threads)));
  }

  @Internal
  public long seed() {
    return seed;
  }

  @Internal
  public int folds() {
    return folds;
  }

  private static Chunk ofOneOutcome(Covariates covariates, double[] outcome, String[] arm) {
    Require.length("outcome", outcome.length, covariates.rows(), "row of the covariates");
    Experiment.requireUsableOutcome(outcome);
    return Chunk.of(covariates, arm).withOutcome(Outcome.of("", outcome));
  }
}
