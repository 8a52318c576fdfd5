package io.github.crossestimation;

import io.github.crossestimation.checks.InspectedRows;
import io.github.crossestimation.checks.InspectedSummary;
import io.github.crossestimation.checks.Inspection;
import io.github.crossestimation.checks.ShareCheck;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.CheckedTrial;
import io.github.crossestimation.trial.RowRules;
import java.util.List;

/**
 * Looks for signs that a trial did not go as planned: arms of the wrong size, covariates out of
 * balance, outcomes missing by arm, and rows that dominate. The study should hold every row that
 * was randomized. Its random draws have a fixed seed. Immutable.
 */
public final class TrialCheck {
  private final ShareCheck shares;
  private final int threads;

  private TrialCheck(ShareCheck shares, int threads) {
    this.shares = shares;
    this.threads = threads;
  }

  /** Equal shares, and every core. */
  public static TrialCheck withDefaults() {
    return new TrialCheck(ShareCheck.EQUAL, Workers.cores());
  }

  /** The planned shares of the units, on any scale, the control's first. */
  public TrialCheck withShares(double[] planned) {
    return new TrialCheck(new ShareCheck(planned.clone(), shares.lost()), threads);
  }

  /** Arms that were planned and have no rows, which is flagged. Any shares of theirs come last. */
  public TrialCheck withLostArms(List<String> labels) {
    return new TrialCheck(new ShareCheck(shares.planned(), List.copyOf(labels)), threads);
  }

  /**
   * A copy that uses at most this many threads. The result does not depend on their number.
   *
   * @throws IllegalArgumentException if the count is less than 1
   */
  public TrialCheck withThreads(int count) {
    return new TrialCheck(shares, Require.atLeast("threads", count, 1));
  }

  /**
   * Runs every check on a study's rows. What a check finds is flagged in the result.
   *
   * @throws IllegalArgumentException if the study's values cannot be used, or the planned shares
   *     are not one for each arm and positive for each that has rows
   */
  public TrialChecks check(Study study) {
    return Heap.within(() -> check(CheckedTrial.of(study.trial(), RowRules.Purpose.KEEP)));
  }

  @Internal
  public TrialChecks check(CheckedTrial trial) {
    return Inspection.run(new InspectedRows(trial, Workers.of(threads)), shares);
  }

  /**
   * Runs every check but that of dominant rows on a summary. Balance is that of the rows with some
   * outcome.
   *
   * @throws IllegalArgumentException if the control is not among the arms, there are fewer than two
   *     arms, or the planned shares do not fit them
   */
  public TrialChecks check(TrialMoments summary, String control) {
    return Heap.within(
        () ->
            check(summary, Labels.controlFirst(summary.contents().assignedArms(), control), false));
  }

  /** {@code noneUnseen} is for an older summary of which it is known that no row was dropped. */
  @Internal
  public TrialChecks check(TrialMoments summary, List<String> controlFirst, boolean noneUnseen) {
    Require.atLeast("The number of arms", controlFirst.size() + shares.lost().size(), 2);
    boolean complete = noneUnseen || summary.contents().record().unseen().complete();
    return Inspection.run(new InspectedSummary(summary.contents(), controlFirst, complete), shares);
  }
}
