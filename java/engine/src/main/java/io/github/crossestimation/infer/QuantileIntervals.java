package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Intervals for contrasts of the arms' quantiles. Each quantile has Woodruff's (1952) limits, which
 * need no density and so hold for counts too. {@link JointReach} joins those, and the test inverts
 * that interval.
 *
 * @param quantiles two for each arm after the control: its own, and then the control's in the same
 *     blocks. Each has its reach below and then above
 * @param correlations of the shares below those quantiles, row after row
 */
@Internal
public record QuantileIntervals(List<Reach[]> quantiles, double[] correlations)
    implements Pivots.Stored {
  static final String METHOD = "woodruff";

  /** A standard error is read from the interval at this critical value. */
  public static final double USUAL_CRITICAL = 1.959963984540054;

  /** A limit this near a value, for its distance from the estimate, is that value. */
  private static final double ROUNDING = 1e-10;

  static QuantileIntervals from(double[] numbers) {
    DoubleBuffer in = DoubleBuffer.wrap(numbers);
    int count = (int) in.get();
    double[] correlations = take(in, count * count);
    List<Reach[]> quantiles = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      Reach[] sides = new Reach[2];
      for (int side = 0; side < 2; side++) {
        int steps = (int) in.get();
        sides[side] = new Reach(take(in, steps), take(in, steps), -Math.log(in.get()));
      }
      quantiles.add(sides);
    }
    return new QuantileIntervals(quantiles, correlations);
  }

  private static double[] take(DoubleBuffer in, int count) {
    double[] values = new double[count];
    in.get(values);
    return values;
  }

  @Override
  public double[] numbers() {
    List<double[]> pieces = new ArrayList<>(List.of(new double[] {quantiles.size()}, correlations));
    for (Reach[] sides : quantiles) {
      for (Reach side : sides) {
        pieces.addAll(
            List.of(
                new double[] {side.from().length},
                side.from(),
                side.distances(),
                // Version 2.2.0 stored a flag here, of 1 for no lag and 0 for an endless one.
                new double[] {Math.exp(-side.lag())}));
      }
    }
    return PlainArrays.concatenate(pieces);
  }

  @Override
  public String name() {
    return METHOD;
  }

  @Override
  public Pivot of(Gradient contrast, Wald wald) {
    double[] weights = new double[quantiles.size()];
    for (int k = 0; k < contrast.entries().length; k++) {
      int arm = contrast.entries()[k];
      if (arm > 0) {
        weights[2 * arm - 2] += contrast.slopes()[k];
        weights[sameAs(2 * arm - 1)] -= contrast.slopes()[k];
      }
    }
    return new Contrasted(new JointReach(this, weights), wald);
  }

  /** The first of the control's quantiles that is over the same blocks, so that they can cancel. */
  private int sameAs(int control) {
    int first = 1;
    while (first < control && correlations[first * quantiles.size() + control] < 1) {
      first += 2;
    }
    return first;
  }

  private record Contrasted(JointReach reach, Wald wald) implements Pivot {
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
      double gap = wald.value() - nullValue;
      if (Double.isNaN(gap)) {
        return gap;
      }
      if (Math.abs(gap) <= ROUNDING * Math.abs(nullValue)) {
        return 0;
      }
      int side = gap > 0 ? -1 : 1;
      double needed = Math.abs(gap) * (1 - ROUNDING);
      return -side * Bisection.first(critical -> reach.at(side, critical) >= needed);
    }

    @Override
    public double limit(int side, double critical) {
      double limit = wald.value() + side * reach.at(side, critical);
      return Math.abs(limit) <= ROUNDING * Math.abs(wald.value()) ? 0 : limit;
    }

    /** A lopsided interval counts by its longer side. */
    @Override
    public double widening() {
      double longer = Math.max(reach.at(-1, USUAL_CRITICAL), reach.at(1, USUAL_CRITICAL));
      return wald.error() > 0 && Double.isFinite(longer)
          ? Math.max(1, longer / (USUAL_CRITICAL * wald.error()))
          : 1;
    }

    @Override
    public boolean hasStandardError() {
      return Double.isFinite(limit(1, USUAL_CRITICAL) - limit(-1, USUAL_CRITICAL));
    }
  }
}
