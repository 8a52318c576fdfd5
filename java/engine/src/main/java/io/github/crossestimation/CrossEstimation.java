package io.github.crossestimation;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.Bounds;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.infer.RowValues;
import io.github.crossestimation.infer.Target;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Stack;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.pipeline.Attrition;
import io.github.crossestimation.pipeline.Inputs;
import io.github.crossestimation.pipeline.Options;
import io.github.crossestimation.pipeline.Pipeline;
import io.github.crossestimation.pipeline.SummaryInput;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.CheckedTrial;
import io.github.crossestimation.trial.RowRules;
import io.github.crossestimation.trial.Trial;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Estimates each arm's average effect against the control, adjusted by held-out predictions (Wager,
 * Du, Taylor and Tibshirani, PNAS 113(45), 2016).
 *
 * <pre>{@code
 * Experiment trial = Experiment.of(covariates, outcome, arm);
 * Estimate effect = CrossEstimation.withDefaults().withLearner(Lasso.joint()).withSeed(1).estimate(trial);
 * }</pre>
 *
 * <p>Immutable, and safe to share between threads. The seed fixes the result on any number of
 * threads. Bad input throws {@link IllegalArgumentException}; interrupting the calling thread ends
 * the work with a {@link CancellationException}.
 */
public final class CrossEstimation {
  private Learner learner = Stack.automatic();
  private Contrast contrast = Contrast.DIFFERENCE;
  private Interval interval = Interval.SCORE;
  private int foldCount = Options.BY_SIZE;
  private List<Folds> splits = List.of();
  private int repeats = Options.BY_SIZE;
  private boolean crossFit = true;
  private Target target = Target.SAMPLE;
  private boolean keepsRows;
  private double level = 0.95;
  private long seed = 1;
  private int threads = Workers.cores();
  private DoubleConsumer progress = fraction -> {};

  private CrossEstimation() {}

  /** The automatic stack, differences, 95% intervals, a seed of 1, and every core. */
  public static CrossEstimation withDefaults() {
    return new CrossEstimation();
  }

  /**
   * A copy that adjusts by this learner's predictions; by default {@link Stack#automatic()}.
   *
   * @throws NullPointerException if the learner is null
   */
  public CrossEstimation withLearner(Learner value) {
    return with(copy -> copy.learner = Objects.requireNonNull(value, "learner"));
  }

  /**
   * A copy that compares each arm with the control in this way; by default by their difference.
   *
   * @throws NullPointerException if the contrast is null
   */
  public CrossEstimation withContrast(Contrast value) {
    return with(copy -> copy.contrast = Objects.requireNonNull(value, "contrast"));
  }

  /**
   * A copy that gives rates and the effect on compliers this kind of interval; by default the score
   * interval.
   *
   * @throws NullPointerException if the interval is null
   */
  public CrossEstimation withInterval(Interval value) {
    return with(copy -> copy.interval = Objects.requireNonNull(value, "interval"));
  }

  /**
   * The number of random folds; by default from 3 to 10, by the size of the smallest arm.
   *
   * @throws IllegalArgumentException if the count is less than 2
   */
  public CrossEstimation withFolds(int count) {
    return with(
        copy -> {
          copy.foldCount = Require.atLeast("folds", count, 2);
          copy.splits = List.of();
        });
  }

  /** Folds of the caller's own. They must keep clusters and pairs whole. */
  public CrossEstimation withFolds(Folds given) {
    return withSplits(List.of(given));
  }

  /**
   * The caller's own folds for each of several repeats, as {@link RowValues#folds()} gives them.
   *
   * @throws IllegalArgumentException if the number of splits is not from 1 to 100,000
   */
  public CrossEstimation withSplits(List<Folds> given) {
    Require.count("The number of splits", given.size(), Limits.REPEATS);
    return with(
        copy -> {
          copy.foldCount = given.get(0).count();
          copy.splits = List.copyOf(given);
        });
  }

  /**
   * How many random splits to average over; by default from 5 for small data down to 1.
   *
   * @throws IllegalArgumentException if the count is not from 1 to 100,000
   */
  public CrossEstimation withRepeats(int count) {
    return with(copy -> copy.repeats = Require.count("repeats", count, Limits.REPEATS));
  }

  /**
   * Whether to cross-fit. If not, the estimator is the plug-in one of a linear learner, fitted on
   * all rows, and the default learner means the lasso.
   */
  public CrossEstimation withCrossFit(boolean value) {
    return with(copy -> copy.crossFit = value);
  }

  /**
   * Whose effect the interval of a plug-in estimator is for; by default the sample's.
   *
   * @throws NullPointerException if the target is null
   */
  public CrossEstimation withTarget(Target value) {
    return with(copy -> copy.target = Objects.requireNonNull(value, "target"));
  }

  /** Whether {@link Findings#rowValues()} is to hold each row's fold, predictions and influence. */
  public CrossEstimation withRowValues(boolean keep) {
    return with(copy -> copy.keepsRows = keep);
  }

  /**
   * A copy whose intervals have this level; by default 0.95.
   *
   * @throws IllegalArgumentException unless the level lies strictly between 0 and 1
   */
  public CrossEstimation withConfidenceLevel(double value) {
    return with(copy -> copy.level = Require.fraction("The confidence level", value));
  }

  /**
   * A copy that draws its folds, and all that its learner draws, from this seed. A summary keeps
   * the seed that it was made with.
   */
  public CrossEstimation withSeed(long value) {
    return with(copy -> copy.seed = value);
  }

  /**
   * A copy that uses at most this many threads. The result does not depend on their number.
   *
   * @throws IllegalArgumentException if the count is less than 1
   */
  public CrossEstimation withThreads(int count) {
    return with(copy -> copy.threads = Require.atLeast("threads", count, 1));
  }

  /** A copy that tells a listener roughly the share of the work done, from 0 to 1. */
  public CrossEstimation withProgress(DoubleConsumer listener) {
    return with(copy -> copy.progress = listener);
  }

  /**
   * Estimates each arm's effect on the experiment's one outcome.
   *
   * @throws IllegalArgumentException if the data cannot give an estimate, or do not suit the
   *     learner, the folds or the contrast
   * @throws CancellationException if the calling thread is interrupted
   */
  public Estimate estimate(Experiment experiment) {
    return Heap.within(
        () -> only(analyse(CheckedTrial.of(Trial.of(experiment), RowRules.Purpose.DROP))));
  }

  /**
   * Every outcome in every subgroup. Each outcome has the result that it would have alone.
   *
   * @throws IllegalArgumentException if the study has no outcome, combines features that are not
   *     supported together, cannot give an estimate, or does not suit the learner, the folds or the
   *     contrast
   * @throws CancellationException if the calling thread is interrupted
   */
  public Findings analyse(Study study) {
    return Heap.within(
        () -> {
          CheckedTrial trial = CheckedTrial.of(study.trial(), RowRules.Purpose.ESTIMATE);
          return analyse(trial).withRemarks(trial.notesOnModels(), List.of());
        });
  }

  @Internal
  public Findings analyse(CheckedTrial trial) {
    return analyse(trial, workers());
  }

  Findings analyse(CheckedTrial trial, Workers workers) {
    Inputs rows = Inputs.of(trial, options(), workers);
    return Pipeline.run(rows.input(), rows.options(), workers);
  }

  /**
   * Lee's bounds on each effect, among the units whose outcome would be seen in either arm. Rows
   * with a missing outcome must be in the study. It takes treatment to move the chance of being
   * seen in one direction for all, and nothing else.
   *
   * @throws IllegalArgumentException if the study cannot be analysed, or has an outcome or a
   *     feature for which there are no bounds
   * @throws CancellationException if the calling thread is interrupted
   */
  public Bounds attritionBounds(Study study) {
    return Heap.within(
        () -> attritionBounds(CheckedTrial.of(study.trial(), RowRules.Purpose.KEEP), null));
  }

  /**
   * Manski's bounds on each effect among all units, for outcomes that must lie in a range.
   *
   * @throws IllegalArgumentException as {@link #attritionBounds(Study)} does, or if the range is
   *     not finite and rising, or an outcome lies outside it
   * @throws CancellationException if the calling thread is interrupted
   */
  public Bounds attritionBounds(Study study, double least, double most) {
    double[] range = {least, most};
    return Heap.within(
        () -> attritionBounds(CheckedTrial.of(study.trial(), RowRules.Purpose.KEEP), range));
  }

  /** Manski's bounds, or Lee's if the range is null. It may have two values for each outcome. */
  @Internal
  public Bounds attritionBounds(CheckedTrial trial, double @Nullable [] range) {
    return Attrition.bounds(
        trial, withRowValues(false).analyse(Attrition.asOutcomes(trial, range, contrast)), level);
  }

  /**
   * Estimates from a summary, on its folds and with a linear learner. The default learner means the
   * lasso.
   *
   * @throws IllegalArgumentException as {@link #analyse(TrialMoments, String)} does, or if the
   *     summary has several outcomes or any subgroups
   * @throws CancellationException if the calling thread is interrupted
   */
  public Estimate estimate(TrialMoments summary, String control) {
    requireOneResult(summary.contents().outcomes().size(), summary.contents().subgroups().size());
    return only(analyse(summary, control));
  }

  /**
   * Analyses every outcome of a summary in every subgroup, on its folds and with a linear learner.
   *
   * @throws IllegalArgumentException if the control is not among the arms, the learner needs rows,
   *     folds, several repeats or row values were asked for, or the summary cannot give an estimate
   * @throws CancellationException if the calling thread is interrupted
   */
  public Findings analyse(TrialMoments summary, String control) {
    return Heap.within(
        () -> analyse(summary, Labels.controlFirst(summary.contents().assignedArms(), control)));
  }

  @Internal
  public Findings analyse(TrialMoments summary, List<String> controlFirst) {
    requireFitForSummary();
    Workers workers = workers();
    return Pipeline.run(
        new SummaryInput(summary.contents(), controlFirst, workers),
        options(summary.seed()),
        workers);
  }

  @Internal
  public static void requireOneResult(int outcomes, int subgroupVariables) {
    if (outcomes > 1 || subgroupVariables > 0) {
      throw new IllegalArgumentException(
          "An Estimate is of one outcome in the whole trial, but there are several outcomes or"
              + " subgroups. Call analyse.");
    }
  }

  /** Refuses options that a summary cannot serve, so that no pass over the data is wasted. */
  @Internal
  public void requireFitForSummary() {
    SummaryInput.requireFit(options());
  }

  private static Estimate only(Findings findings) {
    return findings.results().get(0).estimate();
  }

  Options options() {
    return options(seed);
  }

  private Options options(long seedOfFolds) {
    boolean holdsOut = crossFit && !learner.traits().contains(Trait.ONE_REGRESSION);
    return new Options(
        learner,
        contrast,
        interval,
        foldCount,
        splits,
        repeats,
        holdsOut,
        target,
        level,
        seedOfFolds,
        keepsRows);
  }

  Workers workers() {
    return Workers.of(threads, progress);
  }

  private CrossEstimation with(Consumer<CrossEstimation> change) {
    CrossEstimation copy = new CrossEstimation();
    copy.learner = learner;
    copy.contrast = contrast;
    copy.interval = interval;
    copy.foldCount = foldCount;
    copy.splits = splits;
    copy.target = target;
    copy.keepsRows = keepsRows;
    copy.repeats = repeats;
    copy.crossFit = crossFit;
    copy.level = level;
    copy.seed = seed;
    copy.threads = threads;
    copy.progress = progress;
    change.accept(copy);
    return copy;
  }
}
