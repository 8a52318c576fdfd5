package io.github.crossestimation;

import io.github.crossestimation.data.Study;
import io.github.crossestimation.exact.SharpNull;
import io.github.crossestimation.infer.RandomizationResult;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Stack;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.CheckedTrial;
import io.github.crossestimation.trial.RowRules;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/**
 * Tests the sharp null, that treatment changed no row's outcome, by re-randomizing the arms as the
 * trial's design did (a permutation test). The learner never sees the arms, so the test is exact
 * whatever it is, and however skewed the outcome or small the trial. Immutable.
 */
public final class RandomizationTest {
  private final Learner learner;
  private final int draws;
  private final long seed;
  private final int threads;
  private final DoubleConsumer progress;

  private RandomizationTest(
      Learner learner, int draws, long seed, int threads, DoubleConsumer progress) {
    this.learner = learner;
    this.draws = draws;
    this.seed = seed;
    this.threads = threads;
    this.progress = progress;
  }

  /** The automatic stack, 9,999 draws, a seed of 1, and every core. */
  public static RandomizationTest withDefaults() {
    return new RandomizationTest(Stack.automatic(), 9999, 1, Workers.cores(), fraction -> {});
  }

  /**
   * A copy that tests the residuals from this learner; by default {@link Stack#automatic()}.
   *
   * @throws NullPointerException if the learner is null
   */
  public RandomizationTest withLearner(Learner value) {
    return new RandomizationTest(
        Objects.requireNonNull(value, "learner"), draws, seed, threads, progress);
  }

  /**
   * A copy that draws this many assignments. A design with no more than these and the observed one
   * has them all enumerated.
   *
   * @throws IllegalArgumentException if the count is not from 1 to 100,000,000
   */
  public RandomizationTest withDraws(int count) {
    return new RandomizationTest(
        learner, Require.count("draws", count, Limits.DRAWS), seed, threads, progress);
  }

  /** A copy that draws its assignments and its folds from this seed. */
  public RandomizationTest withSeed(long value) {
    return new RandomizationTest(learner, draws, value, threads, progress);
  }

  /**
   * A copy that uses at most this many threads. The result does not depend on their number.
   *
   * @throws IllegalArgumentException if the count is less than 1
   */
  public RandomizationTest withThreads(int count) {
    return new RandomizationTest(
        learner, draws, seed, Require.atLeast("threads", count, 1), progress);
  }

  /**
   * A copy that tells a listener roughly the share of the work done, from 0 to 1. One thread at a
   * time calls it.
   */
  public RandomizationTest withProgress(DoubleConsumer listener) {
    return new RandomizationTest(learner, draws, seed, threads, listener);
  }

  /**
   * Tests each outcome of a study. The study may have blocks, clusters and factors.
   *
   * @throws IllegalArgumentException if the study has weights, take-up or subgroups, or cannot be
   *     analysed
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public RandomizationResult test(Study study) {
    return Heap.within(() -> test(CheckedTrial.of(study.trial(), RowRules.Purpose.DROP)));
  }

  @Internal
  public RandomizationResult test(CheckedTrial trial) {
    return SharpNull.test(trial, learner, draws, seed, Workers.of(threads, progress));
  }
}
