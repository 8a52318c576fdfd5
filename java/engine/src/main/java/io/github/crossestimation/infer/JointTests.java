package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/** Wald tests of joint effects, with the small-sample F of Johansen (1980); or score tests. */
@Internal
public final class JointTests {
  private static final double DEPENDENT_BELOW = 1e-10;

  private final JointEffects effects;
  private final List<JointTest> tests = new ArrayList<>();

  /** By effect; NaN for one that has no standard error. */
  private final double[] values;

  /**
   * Each effect's value, or where it has a log-rank test, that statistic times its standard error.
   */
  private final double[] underNull;

  private JointTests(JointEffects effects) {
    this.effects = effects;
    values = effects.values();
    underNull = values.clone();
    int count = effects.arms().size() - 1;
    for (int k = 0; k < values.length; k++) {
      ArmEffects group = effects.groups().get(k / count);
      Inference own = group.againstControl(1 + k % count);
      values[k] = Double.isNaN(own.variance()) ? Double.NaN : values[k];
      underNull[k] =
          group.pivots().underNull(1 + k % count, values[k], Math.sqrt(effects.covariance()[k][k]));
    }
  }

  /**
   * For each outcome: that the arms are equal, a factorial's terms, and each variable's
   * interaction.
   */
  public static List<JointTest> of(JointEffects effects) {
    return of(effects, true);
  }

  public static List<JointTest> ofInteractions(JointEffects effects) {
    return effects.groups().size() == 1 ? List.of() : of(effects, false);
  }

  private static List<JointTest> of(JointEffects effects, boolean withArms) {
    JointTests all = new JointTests(effects);
    Map<List<String>, List<Integer>> byVariable = new LinkedHashMap<>();
    for (int g = 0; g < effects.groups().size(); g++) {
      ArmEffects.Group group = effects.groups().get(g).group();
      byVariable
          .computeIfAbsent(List.of(group.outcome(), group.variable()), unused -> new ArrayList<>())
          .add(g);
    }
    byVariable.forEach(
        (key, groups) -> {
          if (!key.get(1).isEmpty()) {
            all.testInteraction(key.get(0), key.get(1), groups);
          } else if (withArms) {
            all.testArms(key.get(0), groups.get(0));
          }
        });
    return List.copyOf(all.tests);
  }

  /** The Cholesky factor of a lower triangle, or null if the matrix is singular. */
  static @Nullable Cholesky factor(double[][] matrix) {
    Cholesky factor = new Cholesky(DEPENDENT_BELOW);
    for (int r = 0; r < matrix.length; r++) {
      if (!factor.append(matrix[r].clone(), matrix[r][r], 0, 0)) {
        return null;
      }
    }
    return factor;
  }

  private void testArms(String outcome, int group) {
    if (effects.arms().size() == 2) {
      Inference only = effects.groups().get(group).againstControl(1);
      Effect found = only.at(0.5);
      tests.add(
          new JointTest(
              outcome,
              "",
              "",
              found.statistic() * found.statistic(),
              1,
              only.pivot().testDf(0),
              found.pValue(),
              List.of()));
      return;
    }
    Map<String, List<Gradient>> families = new LinkedHashMap<>();
    for (Comparison comparison : Comparison.usual(effects.arms(), effects.factors())) {
      for (String family : new TreeSet<>(List.of("", comparison.family()))) {
        families
            .computeIfAbsent(family, unused -> new ArrayList<>())
            .add(comparison.ofEffects(effects.offset(group)));
      }
    }
    families.forEach(
        (family, rows) ->
            test(outcome, family, "", rows, List.of(), family.isEmpty() ? underNull : values));
  }

  private void testInteraction(String outcome, String variable, List<Integer> levels) {
    List<Gradient> rows = new ArrayList<>();
    List<String> leftOut = new ArrayList<>();
    int first = -1;
    for (int level : levels) {
      if (!effects.groups().get(level).isTestable()) {
        leftOut.add(effects.groups().get(level).group().subgroup());
      } else if (first < 0) {
        first = level;
      } else {
        for (int k = 0; k < effects.arms().size() - 1; k++) {
          rows.add(Gradient.ofDifference(effects.offset(level) + k, effects.offset(first) + k));
        }
      }
    }
    test(outcome, "", variable, rows, leftOut, values);
  }

  private void test(
      String outcome,
      String term,
      String variable,
      List<Gradient> rows,
      List<String> leftOut,
      double[] all) {
    int count = rows.size();
    double[][] covariance =
        Gradient.covariance(rows.stream().map(effects::widened).toList(), effects.covariance());
    RateContrasts rates = effects.ofRates(rows);
    double chiSquared =
        rates == null
            ? byWald(rows, covariance, all)
            : count == 1
                ? Math.pow(rates.pivot(covariance[0][0]).statistic(0), 2)
                : JointScoreTest.chiSquared(rates, covariance);
    double spread = Double.isNaN(chiSquared) ? Double.NaN : spread(rows, rates);
    double statistic = chiSquared / (count + 2 * spread - 6 * spread / (count + 2));
    double df = count * (count + 2) / (3 * spread);
    double pValue = Double.isNaN(statistic) ? statistic : upperTail(statistic, count, df);
    tests.add(new JointTest(outcome, term, variable, statistic, count, df, pValue, leftOut));
  }

  private static double byWald(List<Gradient> rows, double[][] covariance, double[] all) {
    Cholesky factor = rows.isEmpty() ? null : factor(covariance);
    if (factor == null) {
      return Double.NaN;
    }
    double[] whitened = rows.stream().mapToDouble(row -> row.dot(all)).toArray();
    factor.substituteForward(whitened);
    return Vectors.dot(whitened, whitened);
  }

  /** Johansen's constant. A score test's is that of its own degrees of freedom in each contrast. */
  private double spread(List<Gradient> rows, @Nullable RateContrasts rates) {
    if (rates != null) {
      return rows.size() * (rows.size() + 1) / (2 * rates.df());
    }
    double spread = new JohansenCorrection(effects, rows).johansen();
    return spread > 0 ? spread : Double.NaN;
  }

  /**
   * The upper tail of the F distribution. It is computed as a lower tail, which keeps its digits.
   */
  private static double upperTail(double statistic, int count, double df) {
    return Double.isInfinite(df)
        ? Gamma.regularizedGammaQ(count / 2.0, count * statistic / 2)
        : Beta.regularizedBeta(df / (df + count * statistic), df / 2, count / 2.0);
  }
}
