package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.Gradient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The score test that some contrasts of rates are all 0: a Wald test whose variances are those of
 * the likeliest rates under the null. For the arms of a simple trial it is Pearson's chi-squared.
 *
 * @param df of the denominator
 */
record JointScoreTest(double chiSquared, double df) {
  private static final int MOST_STEPS = 200;

  /** No variance is less than that of this share of an event. */
  private static final double LEAST_EVENTS = 1e-6;

  /** Null unless the effects are on a binary outcome, and some arm among them has few events. */
  static @Nullable JointScoreTest of(JointEffects effects, List<Gradient> rows) {
    int arms = effects.arms().size();
    double[] rates = new double[effects.groups().size() * arms];
    double[] sizes = PlainArrays.filled(rates.length, Double.POSITIVE_INFINITY);
    List<Gradient> ofRates = new ArrayList<>();
    boolean few = false;
    double df = Double.POSITIVE_INFINITY;
    for (Gradient row : rows) {
      Gradient contrast = new Gradient(new int[0], new double[0]);
      for (int k = 0; k < row.entries().length; k++) {
        int group = row.entries()[k] / (arms - 1);
        int arm = 1 + row.entries()[k] % (arms - 1);
        EventRates events = effects.groups().get(group).events();
        if (events == null) {
          return null;
        }
        few |= events.of(Gradient.ofDifference(arm, 0)) != null;
        df = Math.min(df, events.df());
        for (int own : new int[] {0, arm}) {
          int place = group * arms + own;
          rates[place] = events.rates()[own];
          sizes[place] = Math.min(sizes[place], events.sizes()[own] / events.inflations()[arm]);
        }
        contrast =
            contrast.plus(row.slopes()[k], Gradient.ofDifference(arm, 0).shifted(group * arms));
      }
      ofRates.add(contrast);
    }
    return few ? new JointScoreTest(chiSquared(ofRates, rates, sizes), df) : null;
  }

  /** Fisher scoring from a common rate, in half steps so that no rate sticks at 0. */
  private static double chiSquared(List<Gradient> contrasts, double[] rates, double[] sizes) {
    double events = 0;
    double units = 0;
    for (int k = 0; k < rates.length; k++) {
      events += Double.isFinite(sizes[k]) ? sizes[k] * rates[k] : 0;
      units += Double.isFinite(sizes[k]) ? sizes[k] : 0;
    }
    double[] fitted = PlainArrays.filled(rates.length, events / units);
    double statistic = Double.NaN;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[][] variances = new double[rates.length][rates.length];
      for (int k = 0; k < rates.length; k++) {
        variances[k][k] = Math.max(fitted[k] * (1 - fitted[k]), LEAST_EVENTS / sizes[k]) / sizes[k];
      }
      Cholesky factor = JointTests.factor(Gradient.covariance(contrasts, variances));
      if (factor == null) {
        return statistic;
      }
      double[] solved = contrasts.stream().mapToDouble(row -> row.dot(rates)).toArray();
      factor.substituteForward(solved);
      double before = statistic;
      statistic = Vectors.dot(solved, solved);
      if (Math.abs(statistic - before) <= 1e-10 * statistic) {
        break;
      }
      factor.substituteBack(solved);
      double[] target = rates.clone();
      for (int r = 0; r < solved.length; r++) {
        Gradient row = contrasts.get(r);
        for (int k = 0; k < row.entries().length; k++) {
          int place = row.entries()[k];
          target[place] -= variances[place][place] * row.slopes()[k] * solved[r];
        }
      }
      Arrays.setAll(fitted, k -> (fitted[k] + Math.max(0, Math.min(1, target[k]))) / 2);
    }
    return statistic;
  }
}
