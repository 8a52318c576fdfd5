package io.github.crossestimation;

import io.github.crossestimation.data.Study;
import io.github.crossestimation.exact.Inspection;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Looks for signs that a trial did not go as planned: arms of the wrong size, covariates out of
 * balance, outcomes missing by arm, and rows that dominate. The study should hold every row that
 * was randomized. Its random draws have a fixed seed. Immutable.
 */
public final class TrialCheck {
  private final double @Nullable [] shares;
  private final int threads;

  private TrialCheck(double @Nullable [] shares, int threads) {
    this.shares = shares;
    this.threads = threads;
  }

  /** Equal shares, and every core. */
  public static TrialCheck withDefaults() {
    return new TrialCheck(null, Workers.cores());
  }

  /** The planned shares of the units, on any scale, the control's first. */
  public TrialCheck withShares(double[] planned) {
    return new TrialCheck(planned.clone(), threads);
  }

  public TrialCheck withThreads(int count) {
    return new TrialCheck(shares, Require.atLeast("threads", count, 1));
  }

  public TrialChecks check(Study study) {
    return Inspection.run(study, shares, Workers.of(threads));
  }
}
