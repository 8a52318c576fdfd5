package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.GramRows;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Least squares, leaving out each column that the earlier ones span, as R's lm does. */
public final class NormalEquations {
  static final double DEPENDENT_BELOW = 1e-11;

  private static final int BLOCK_ROWS = 128;

  private NormalEquations() {}

  /** To be asked before any cross-product is made. */
  public static void requireFewColumns(int columns) {
    if (columns > Limits.LEAST_SQUARES_COLUMNS) {
      throw new IllegalArgumentException(
          "A fit with no penalty takes at most "
              + Limits.LEAST_SQUARES_COLUMNS
              + " covariate columns, counting each level of a category, but there are "
              + columns
              + ". Use the learner Lasso.joint(), which is made for this.");
    }
  }

  /** The fits without each fold, and last the fit on all of them. */
  public static List<Coefficients> solve(FoldedRegression data, Terms terms, Workers workers) {
    if (data.folds() == 1) {
      return List.of(solve(data, -1, terms, workers));
    }
    return data.forEachTrainingSet(workers, fold -> solve(data, fold, terms, workers));
  }

  private static Coefficients solve(
      FoldedRegression data, int heldOut, Terms terms, Workers workers) {
    TrainingSet training = data.without(heldOut, terms, true, null, workers);
    Scaling scaling = training.scaling;
    long means =
        data.centring() == Centring.WITHIN_FOLDS ? data.folds() - (heldOut < 0 ? 0 : 1) : 1;
    double[] correlations = training.gradient(Coefficients.ZERO);
    int[] usable = IntStream.range(0, scaling.features).filter(scaling::isUsable).toArray();
    int firstLevel = scaling.features - (terms.patterns() == 1 ? data.trailingLevels() : 0);
    int leading = (int) Arrays.stream(usable).filter(feature -> feature < firstLevel).count();
    Cholesky factor = new Cholesky(DEPENDENT_BELOW);
    GramRows gramRows = training.gramRows();
    int[] kept = new int[usable.length];
    for (int first = 0; first < usable.length; ) {
      if (first == leading) {
        int[] levels =
            ManyLevels.independent(training, Arrays.copyOfRange(usable, leading, usable.length));
        int[] features =
            IntStream.concat(
                    Arrays.stream(kept, 0, factor.size()).map(slot -> usable[slot]),
                    Arrays.stream(levels))
                .toArray();
        double[] slopes =
            features.length < scaling.rows - means
                ? ManyLevels.solve(training, features, factor, correlations)
                : null;
        if (slopes != null) {
          return scaling.unscaled(new Coefficients(features, slopes));
        }
      }

      int[] slots =
          IntStream.range(
                  first, Math.min(first < leading ? leading : usable.length, first + BLOCK_ROWS))
              .toArray();
      first += slots.length;
      double[][] gram = new double[slots.length][first];
      Arrays.stream(slots).forEach(slot -> gramRows.add(usable[slot]));
      gramRows.fill(slots, gram, workers);
      append(
          factor,
          kept,
          slots,
          gram,
          PlainArrays.pick(correlations, PlainArrays.pick(usable, slots)),
          workers);
      requireRoom(factor.size(), scaling.rows - means, scaling);
    }
    double[] slopes = new double[factor.size()];
    factor.solve(0, slopes);
    return scaling.unscaled(
        new Coefficients(PlainArrays.pick(usable, Arrays.copyOf(kept, factor.size())), slopes));
  }

  private static void requireRoom(int slopes, long freeRows, Scaling scaling) {
    if (slopes > 0 && slopes >= freeRows) {
      throw new Inestimable(
          "Least squares cannot fit "
              + scaling.features
              + " covariate columns to the "
              + scaling.rows
              + " rows that one arm has to learn from.",
          "Use the learner Lasso.joint(), which is made for this.");
    }
  }

  /** Appends those of some slots that are independent, and lists them in {@code kept}. */
  private static void append(
      Cholesky factor,
      int[] kept,
      int[] slots,
      double[][] gram,
      double[] correlations,
      Workers workers) {
    System.arraycopy(slots, 0, kept, factor.size(), slots.length);
    int[] all = Arrays.copyOf(kept, factor.size() + slots.length);
    double[][] block =
        Arrays.stream(gram).map(row -> PlainArrays.pick(row, all)).toArray(double[][]::new);
    int dependent = factor.appendAll(block, correlations, new double[slots.length], workers);
    for (int w = dependent + 1; w < slots.length; w++) {
      workers.stopIfCancelled();
      double[] entries = PlainArrays.pick(gram[w], Arrays.copyOf(kept, factor.size()));
      kept[factor.size()] = slots[w];
      factor.append(entries, gram[w][slots[w]], correlations[w], 0);
    }
  }
}
