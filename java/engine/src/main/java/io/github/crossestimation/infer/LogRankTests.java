package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The log-rank test of each arm against the control, which tests a hazard ratio of 1. Other values,
 * and the intervals, are Wald's.
 *
 * @param statistics by arm after the control; positive if the arm has more events than expected
 * @param df infinite, unless the variance comes from clusters
 */
@Internal
public record LogRankTests(double[] statistics, double df) implements Pivots {
  static final String METHOD = "log-rank";

  static LogRankTests from(double[] numbers) {
    return new LogRankTests(Arrays.copyOfRange(numbers, 1, numbers.length), numbers[0]);
  }

  @Override
  public double[] numbers() {
    return PlainArrays.concatenate(List.of(new double[] {df}, statistics));
  }

  @Override
  public String method() {
    return METHOD;
  }

  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    int arm = Pivots.armAgainstControl(contrast);
    return arm < 0
        ? null
        : new Test(wald, Math.signum(Pivots.weightOfArm(contrast)) * statistics[arm - 1], df);
  }

  private record Test(Wald wald, double logRank, double logRankDf) implements Pivot {
    @Override
    public String method() {
      return METHOD;
    }

    @Override
    public double df() {
      return wald.df();
    }

    @Override
    public double statistic(double nullValue) {
      return nullValue == 0 ? logRank : wald.statistic(nullValue);
    }

    @Override
    public double testDf(double nullValue) {
      return nullValue == 0 ? logRankDf : wald.df();
    }

    @Override
    public double limit(int side, double critical) {
      return wald.limit(side, critical);
    }

    @Override
    public boolean followsCovariance() {
      return wald.error() > 0;
    }
  }
}
