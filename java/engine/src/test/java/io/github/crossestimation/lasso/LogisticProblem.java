package io.github.crossestimation.lasso;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A small logistic regression with every awkward feature drawn at random. */
final class LogisticProblem {
  final double[][] x;
  final double[] y;
  final double[] weights;
  final double[] offsets;
  final double[] penalties;
  final double alpha;
  final boolean intercept;
  final boolean standardize;
  private final List<Column> columns = new ArrayList<>();

  LogisticProblem(long seed) {
    Random random = new Random(Rng.derive(seed, 0));
    int n = 60 + random.nextInt(100);
    x = new double[2 + random.nextInt(random.nextBoolean() ? 8 : 150)][n];
    double[] common = random.doubles(n, -2, 2).toArray();
    for (double[] column : x) {
      boolean sparse = random.nextInt(3) == 0;
      double level = random.nextInt(3);
      Arrays.setAll(
          column,
          i -> sparse && random.nextInt(4) > 0 ? 0 : level + common[i] + random.nextGaussian());
      int[] rows = IntStream.range(0, n).filter(i -> column[i] != 0).toArray();
      columns.add(
          sparse
              ? new Column.Sparse(n, rows, PlainArrays.pick(column, rows))
              : new Column.Dense(column));
    }
    // Large offsets make full Newton steps overshoot.
    double spread = new double[] {0, 1, 12}[random.nextInt(3)];
    offsets = random.doubles(n).map(u -> spread * u).toArray();
    boolean weighted = random.nextBoolean();
    weights = random.doubles(n).map(u -> !weighted ? 1 : u < 0.1 ? 0 : 3 * u).toArray();
    int trials = random.nextBoolean() ? 1 : 3;
    y = new double[n];
    for (int draw = 0; draw < n * trials; draw++) {
      double chance = 1 / (1 + Math.exp(x[1][draw % n] - x[0][draw % n]));
      y[draw % n] += random.nextDouble() < chance ? 1 : 0;
    }
    Arrays.setAll(y, i -> y[i] / trials);
    penalties = random.doubles(x.length, 0.5, 2).toArray();
    penalties[x.length - 1] = random.nextInt(2);
    alpha = new double[] {0, 0.4, 1, 1}[random.nextInt(4)];
    intercept = random.nextInt(4) > 0;
    standardize = random.nextBoolean();
  }

  Covariates covariates() {
    return Covariates.wrap(y.length, columns, List.of());
  }

  ElasticNet net() {
    return ElasticNet.withDefaults()
        .withFamily(LassoFamily.BINOMIAL)
        .withAlpha(alpha)
        .withWeights(weights)
        .withOffset(offsets)
        .withPenaltyFactors(penalties)
        .withIntercept(intercept)
        .withStandardize(standardize)
        .withThreshold(1e-18)
        .withMaxPasses(10_000_000);
  }

  double logOdds(LassoPath path, int step, int row) {
    return offsets[row] + path.predict(step, Arrays.stream(x).mapToDouble(c -> c[row]).toArray());
  }

  double mean(IntToDoubleFunction value) {
    return IntStream.range(0, y.length).mapToDouble(i -> weights[i] * value.applyAsDouble(i)).sum()
        / Arrays.stream(weights).sum();
  }
}
