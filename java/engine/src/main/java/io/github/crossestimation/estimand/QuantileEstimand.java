package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.infer.QuantileIntervals;
import io.github.crossestimation.infer.Reach;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The quantiles of one set of rows.
 *
 * @param byScope by scope and then arm. A scope's shares are in the column of the same number
 * @param extremes the least outcome and the most
 * @param censored whether they are of Kaplan-Meier curves. One that is not reached is then infinite
 */
record QuantileEstimand(
    List<List<ArmQuantile>> byScope, double[] extremes, double probability, boolean censored)
    implements Estimand {

  @Override
  public double[] range(double[] observed) {
    return extremes;
  }

  @Override
  public Linearized value(JointMeans means, IntUnaryOperator entries, List<String> arms) {
    int entry = entryOf(means, entries);
    ArmQuantile quantile = quantileOf(means, entry);
    double above = means.mean(entry);
    if (censored && Double.isInfinite(quantile.at(above))) {
      return new Linearized(quantile.at(above), Gradient.of(entry));
    }
    return new Linearized(
        quantile.at(above), Gradient.of(entry).times(quantile.slope(above, error(means, entry))));
  }

  @Override
  public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    Linearized base = value(means, column -> means.keys().controlFor(column, arm), arms);
    Linearized own = value(means, column -> means.keys().entry(column, arm), arms);
    if (Double.isInfinite(base.value() + own.value())) {
      return new Linearized(Double.NaN, own.gradient().plus(-1, base.gradient()));
    }
    return ArmContrast.of(this, "quantile", means, arm, contrast, arms);
  }

  @Override
  public Pivots pivots(Evidence evidence) {
    JointMeans means = evidence.means();
    Keys keys = means.keys();
    int[] entries = new int[2 * (keys.arms() - 1)];
    for (int k = 0; k < entries.length; k++) {
      int arm = 1 + k / 2;
      entries[k] =
          entryOf(
              means,
              k % 2 == 0
                  ? column -> keys.entry(column, arm)
                  : column -> keys.controlFor(column, arm));
    }
    double[][] covariance = means.covariance();
    List<Reach[]> reaches = new ArrayList<>();
    double[] correlations = new double[entries.length * entries.length];
    for (int s = 0; s < entries.length; s++) {
      int one = entries[s];
      double error = Math.sqrt(covariance[one][one]);
      reaches.add(
          IntStream.of(-1, 1)
              .mapToObj(
                  side ->
                      quantileOf(means, one)
                          .reach(side, means.mean(one), error, evidence.contrast()::link))
              .toArray(Reach[]::new));
      for (int t = 0; t < entries.length; t++) {
        int other = entries[t];
        double scale = error * Math.sqrt(covariance[other][other]);
        // Only the same share has a correlation of exactly 1.
        correlations[s * entries.length + t] =
            one == other
                ? 1
                : scale > 0 ? Math.min(Math.nextDown(1.0), covariance[one][other] / scale) : 0;
      }
    }
    return new QuantileIntervals(reaches, correlations);
  }

  @Override
  public List<String> remarks(EffectTable effects, List<String> arms) {
    List<Effect> all = effects.rows().stream().map(EffectTable.Row::effect).toList();
    String name = nameOf(probability);
    List<String> remarks = new ArrayList<>();
    if (censored && all.stream().anyMatch(own -> Double.isNaN(own.estimate()))) {
      List<String> unreached =
          IntStream.range(0, arms.size())
              .filter(arm -> !byScope.get(0).get(arm).isReached())
              .mapToObj(arms::get)
              .toList();
      remarks.add(
          "The "
              + name
              + " is not reached"
              + (unreached.isEmpty()
                  ? " once the curves are adjusted"
                  : " in arm" + (unreached.size() > 1 ? "s " : " ") + Labels.list(unreached))
              + ", so an effect on it has no estimate. Compare an earlier quantile, or a restricted"
              + " mean.");
    }
    if (all.stream()
        .anyMatch(
            own ->
                !Double.isNaN(own.estimate())
                    && !Double.isFinite(own.high() - own.low() + own.standardError()))) {
      remarks.add(
          censored
              ? "A limit of an arm's "
                  + name
                  + " lies outside its follow-up, so the interval is open on a side."
              : "The quantile at "
                  + Labels.number(probability)
                  + " is too far out for the rows: an arm has too few beyond it to bound it, so the"
                  + " interval is open on a side."
                  + (extremes[0] <= 0
                      ? " A ratio's is open too where a quantile could be 0; a difference's is not."
                      : ""));
    }
    return remarks;
  }

  static String nameOf(double probability) {
    return probability == 0.5 ? "median" : "quantile at " + Labels.number(probability);
  }

  private static int entryOf(JointMeans means, IntUnaryOperator entries) {
    return entries.applyAsInt(means.keys().key(entries.applyAsInt(0)).scope());
  }

  private ArmQuantile quantileOf(JointMeans means, int entry) {
    Keys.Key key = means.keys().key(entry);
    return byScope.get(key.scope()).get(key.arm());
  }

  private static double error(JointMeans means, int entry) {
    return Math.sqrt(means.variance(Gradient.of(entry)));
  }
}
