package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.summary.ChunkCells;
import io.github.crossestimation.summary.GroupSums;
import io.github.crossestimation.summary.SummarySize;
import java.io.Serializable;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;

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
  private static final Pattern WHOLE_NUMBER = Pattern.compile("0|-?[1-9][0-9]{0,18}");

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

  public Summarizer withFolds(int count) {
    if (count < 2 || count > MOST_FOLDS) {
      throw new IllegalArgumentException(
          "folds must be from 2 to " + MOST_FOLDS + " for a summary, but is " + count + ".");
    }
    return new Summarizer(count, seed, threads);
  }

  public Summarizer withSeed(long value) {
    return new Summarizer(folds, value, threads);
  }

  public Summarizer withThreads(int count) {
    return new Summarizer(folds, seed, Require.atLeast("threads", count, 1));
  }

  /** A unit's fold, from 0. This mapping is part of the stored format. */
  public int foldOf(long id) {
    return foldOfHash(hashOf(id));
  }

  /** The same for text. An id that spells a whole number, as "17" does, counts as that number. */
  public int foldOf(String id) {
    return foldOfHash(hashOf(id));
  }

  private int foldOfHash(long hash) {
    return (int) Long.remainderUnsigned(hash, folds);
  }

  private long hashOf(long id) {
    return Rng.derive(seed, id);
  }

  private long hashOf(String id) {
    if (WHOLE_NUMBER.matcher(id).matches()
        && (id.length() < 19 || new BigInteger(id).bitLength() < Long.SIZE)) {
      return hashOf(Long.parseLong(id));
    }
    long hash = 0;
    for (byte b : id.getBytes(StandardCharsets.UTF_8)) {
      hash = Rng.derive(hash, b);
    }
    return hashOf(hash);
  }

  /**
   * Summarises a chunk with one outcome. Each row is a unit of its own; outcomes and arms may not
   * be missing.
   */
  public TrialMoments summarize(Covariates covariates, double[] outcome, String[] arm, long[] ids) {
    return summarize(ofOneOutcome(covariates, outcome, arm), ids);
  }

  public TrialMoments summarize(
      Covariates covariates, double[] outcome, String[] arm, String[] ids) {
    return summarize(ofOneOutcome(covariates, outcome, arm), ids);
  }

  /** Summarises a chunk with any outcomes, weights, blocks and subgroups. */
  public TrialMoments summarize(Chunk chunk, long[] ids) {
    return summarizeHashed(chunk, Arrays.stream(ids).map(this::hashOf).toArray());
  }

  public TrialMoments summarize(Chunk chunk, String[] ids) {
    return summarizeHashed(chunk, Arrays.stream(ids).mapToLong(this::hashOf).toArray());
  }

  private TrialMoments summarizeHashed(Chunk chunk, long[] hashes) {
    Require.length("id", hashes.length, chunk.covariates.rows(), "row of the covariates");
    Require.atLeast("The number of outcomes", chunk.outcomes.size(), 1);
    SummarySize.requireFewArms(chunk.arms.levels().size());
    Workers workers = Workers.of(threads);
    Frequencies counts = chunk.frequencies;
    if (counts != null) {
      return new TrialMoments(
          ChunkCells.summarize(chunk.contents(), counts.deal(hashes, folds), seed, workers));
    }
    int[] foldOfRow = Arrays.stream(hashes).mapToInt(this::foldOfHash).toArray();
    return new TrialMoments(
        ChunkCells.summarize(chunk.contents(), foldOfRow, folds, seed, workers));
  }

  /** Of a chunk with a row for each of a database's groups. */
  @Internal
  public TrialMoments summarize(Chunk chunk, GroupSums groups) {
    SummarySize.requireFewArms(chunk.arms.levels().size());
    return new TrialMoments(
        ChunkCells.summarize(chunk.contents(), groups, folds, seed, Workers.of(threads)));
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
