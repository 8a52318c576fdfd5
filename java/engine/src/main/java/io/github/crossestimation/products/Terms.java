package io.github.crossestimation.products;

import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;

/**
 * How a regression's features derive from the covariates, so that the design is never built. Each
 * column appears once for each pattern, multiplied in each arm by that pattern's entry. Feature
 * {@code column * patterns + pattern} keeps a column's features side by side.
 */
public final class Terms {
  private final double[][] patterns;

  private final int outcome;

  private Terms(int outcome, double[]... patterns) {
    this.outcome = outcome;
    this.patterns = patterns;
  }

  /** A regression on one arm's rows alone. */
  public static Terms ofArm(int arm, int arms) {
    double[] indicator = new double[arms];
    indicator[arm] = 1;
    return new Terms(0, indicator);
  }

  /** Terms with one set of slopes for all the arms. */
  public static Terms shared(int arms) {
    return new Terms(0, PlainArrays.filled(arms, 1));
  }

  /** The paper's [X, (2W - 1) X]; with more arms, main effects and a deviation for each arm. */
  public static Terms joint(int arms) {
    if (arms == 1) {
      return shared(arms);
    }
    if (arms == 2) {
      return new Terms(0, new double[] {1, 1}, new double[] {-1, 1});
    }
    double[][] patterns = new double[arms + 1][arms];
    for (int arm = 0; arm < arms; arm++) {
      patterns[0][arm] = 1;
      patterns[arm + 1][arm] = 1;
    }
    return new Terms(0, patterns);
  }

  /** A copy of these features for another of the data's outcomes than the first. */
  public Terms forOutcome(int index) {
    return new Terms(index, patterns);
  }

  int outcome() {
    return outcome;
  }

  /** Penalty factors of 1 for the main effects, and the given one for the deviations. */
  public double[] penaltyFactors(int columns, double ofDeviations) {
    double[] factors = new double[columns * patterns.length];
    Arrays.setAll(factors, feature -> feature % patterns.length == 0 ? 1 : ofDeviations);
    return factors;
  }

  public int patterns() {
    return patterns.length;
  }

  int arms() {
    return patterns[0].length;
  }

  /** Whether an arm's rows take part. */
  public boolean covers(int arm) {
    return patterns[0][arm] != 0;
  }

  public int column(int feature) {
    return patterns.length == 1 ? feature : feature / patterns.length;
  }

  /** What a feature's column is multiplied by in each arm. */
  public double[] patternOf(int feature) {
    return patterns[patterns.length == 1 ? 0 : feature % patterns.length];
  }

  double[] pattern(int index) {
    return patterns[index];
  }

  /** Each arm's coefficients on the covariates: beta - gamma and beta + gamma in the paper. */
  public Combination byArm(Coefficients coefficients) {
    int[] columns = new int[coefficients.size()];
    double[][] byArm = PlainArrays.zeros(arms(), coefficients.size());
    int count = 0;
    for (int k = 0; k < coefficients.size(); k++) {
      int feature = coefficients.features()[k];
      if (count == 0 || columns[count - 1] != column(feature)) {
        columns[count++] = column(feature);
      }
      double[] pattern = patternOf(feature);
      for (int arm = 0; arm < pattern.length; arm++) {
        byArm[arm][count - 1] += pattern[arm] * coefficients.values()[k];
      }
    }
    return new Combination(Arrays.copyOf(columns, count), byArm);
  }
}
