package io.github.crossestimation.solvers;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A small regression with every awkward feature drawn at random, and a plain statement of it. */
final class RandomProblem {
  final List<Column.Numeric> columns = new ArrayList<>();
  final Parts parts;
  final Centring centring;
  final Terms terms;
  final PathSettings settings;
  final int heldOut;
  private final int[] arm;
  private final int[] fold;
  private final double[] weights;

  RandomProblem(long seed) {
    Random random = new Random(Rng.derive(seed, 0));
    int n = 40 + random.nextInt(60);
    int p = 1 + random.nextInt(random.nextBoolean() ? 12 : 130);
    int arms = 1 + random.nextInt(3);
    arm = IntStream.range(0, n).map(i -> i % arms).toArray();
    fold = IntStream.range(0, n).map(i -> i / arms % 4).toArray();
    boolean weighted = random.nextBoolean();
    weights =
        IntStream.range(0, n).mapToDouble(i -> weighted ? 0.2 + random.nextDouble() : 1).toArray();
    double[] common = IntStream.range(0, n).mapToDouble(i -> random.nextGaussian()).toArray();
    double[] y = IntStream.range(0, n).mapToDouble(i -> 3 + random.nextGaussian()).toArray();
    double sparseShare = random.nextInt(3) / 2.0;
    for (int j = 0; j < p; j++) {
      double scale = 0.5 + 2 * random.nextDouble();
      double[] x =
          Arrays.stream(common).map(value -> scale * (1 + value + random.nextGaussian())).toArray();
      int[] rows = IntStream.range(0, n).filter(i -> random.nextInt(3) == 0).toArray();
      int kind = random.nextInt(20);
      columns.add(
          kind == 0 && j > 0
              ? columns.get(j - 1)
              : kind == 1 && j > 0
                  ? new Column.Dense(PlainArrays.filled(n, 0.1))
                  : random.nextDouble() < sparseShare
                      ? new Column.Sparse(n, rows, Arrays.copyOf(x, rows.length))
                      : new Column.Dense(x));
      Vectors.add(y, 1.0 / (1 + j), columns.get(j).toArray(), 0, n);
    }
    columns.add(new Column.Dense(y));
    parts = new Parts(arm, arms, fold, 4, weighted ? weights : null);
    centring = List.of(Centring.values()).get(random.nextInt(3));
    terms = arms > 1 && random.nextBoolean() ? Terms.joint(arms) : Terms.ofArm(arms - 1, arms);
    heldOut = random.nextInt(4);
    double alpha = new double[] {0, 0.4, 1, 1}[random.nextInt(4)];
    boolean standardize = random.nextBoolean();
    double[] penaltyFactors =
        p > 3 && random.nextBoolean()
            ? IntStream.range(0, p * terms.patterns())
                .mapToDouble(f -> f == 0 ? random.nextInt(2) : 0.5 + random.nextDouble())
                .toArray()
            : null;
    settings =
        new PathSettings(
            alpha, null, 12, 0.02, standardize, penaltyFactors, 1e-20, 100_000_000, false);
  }

  TrainingSet training(FoldedRegression.Route route, KernelUse.Wish kernel) {
    List<Workers> made = new ArrayList<>();
    new KernelUse(kernel).over(() -> made.add(Workers.of(1)));
    Workers workers = made.get(0);
    // Another outcome stands first, and must change nothing.
    List<Column.Numeric> all = new ArrayList<>(columns);
    all.add(columns.size() - 1, new Column.Dense(weights));
    return FoldedRegression.of(all, columns.size() - 1, parts, centring, route, workers)
        .without(
            heldOut,
            terms.forOutcome(1),
            settings.standardize(),
            settings.penaltyFactors(),
            workers);
  }

  /** A column on all rows, less the mean that the centring prescribes for each. */
  private double[] centred(int column, Centring how) {
    double[] x = columns.get(column).toArray();
    double[] sums = new double[parts.count()];
    double[] totals = new double[parts.count()];
    IntUnaryOperator group = i -> how == Centring.WITHIN_FOLDS ? 4 * arm[i] + fold[i] : arm[i];
    for (int i = 0; i < x.length; i++) {
      double weight = how == Centring.WITHIN_FOLDS || fold[i] != heldOut ? weights[i] : 0;
      sums[group.applyAsInt(i)] += weight * x[i];
      totals[group.applyAsInt(i)] += weight;
    }
    return IntStream.range(0, x.length)
        .mapToDouble(
            i ->
                how == Centring.NONE
                    ? x[i]
                    : x[i] - sums[group.applyAsInt(i)] / totals[group.applyAsInt(i)])
        .toArray();
  }

  double[] feature(int f, Centring how) {
    double[] x = centred(terms.column(f), how);
    return IntStream.range(0, x.length)
        .mapToDouble(i -> terms.patternOf(f)[arm[i]] * x[i])
        .toArray();
  }

  double[] residuals(Coefficients beta) {
    double[] residuals = centred(columns.size() - 1, centring);
    for (int k = 0; k < beta.size(); k++) {
      Vectors.add(
          residuals, -beta.values()[k], feature(beta.features()[k], centring), 0, residuals.length);
    }
    return residuals;
  }

  /** The weighted mean product over the training rows, or over the held-out ones. */
  double meanProduct(double[] a, double[] b, boolean training) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < a.length; i++) {
      double weight = terms.covers(arm[i]) && (fold[i] != heldOut) == training ? weights[i] : 0;
      sum += weight * a[i] * b[i];
      total += weight;
    }
    return sum / total;
  }
}
