package io.github.crossestimation.products;

import io.github.crossestimation.linalg.CrossProduct;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * For about as many columns as rows: keeps one Gram matrix an arm, and takes the held-out fold's
 * part off through its few rows. A matrix for every fold would mostly go unread.
 */
final class TotalRoute extends FoldedRegression {
  /** The least share of a column's sum of squares that subtraction can leave accurately. */
  private static final double LEAST_TRAINING_SHARE = 1e-4;

  private final SortedColumns sorted;
  private final double[][] rows;
  private final double[][][] totals;

  TotalRoute(SortedColumns sorted, int covariates, Workers workers) {
    super(sorted.statistics, covariates, sorted.centring);
    this.sorted = sorted;
    Parts parts = sorted.parts;
    int width = statistics().columns();
    Heap.require(
        8.0 * width * (3.0 * parts.rows() + (double) width * parts.arms()),
        "The cross-product matrix of " + width + " columns");
    rows = sorted.toRows(workers);
    totals = new double[parts.arms()][width][width];
    List<CrossProduct> products = new ArrayList<>();
    for (int arm = 0; arm < totals.length; arm++) {
      double[][] ofArm =
          Arrays.copyOfRange(rows, parts.start(arm * folds()), parts.start((arm + 1) * folds()));
      products.add(new CrossProduct(ofArm, totals[arm]));
    }
    Matrices.kernel(Matrices.forProblem(rows.length, width, workers))
        .addCrossProducts(products, workers);
    workers
        .forWork((double) width * width)
        .forEach(totals.length, arm -> Vectors.mirror(totals[arm]));
  }

  /**
   * Whether a fold can be subtracted accurately. It cannot if it holds nearly all of a column's
   * spread, as an outlier makes it do.
   */
  static boolean subtractionIsAccurate(SortedColumns sorted) {
    PartStatistics statistics = sorted.statistics;
    boolean within = sorted.centring == Centring.WITHIN_FOLDS;
    for (int arm = 0; arm < statistics.arms(); arm++) {
      double[] total = statistics.pool(arm, -1, within).squares();
      for (int fold = 0; fold < statistics.folds(); fold++) {
        double[] training = statistics.pool(arm, fold, within).squares();
        for (int j = 0; j < total.length; j++) {
          if (training[j] > 0 && training[j] < LEAST_TRAINING_SHARE * total[j]) {
            return false;
          }
        }
      }
    }
    return true;
  }

  @Override
  public double stepCost() {
    return (double) covariates() * Math.min(covariates(), rows.length) * totals.length;
  }

  @Override
  TrainingSet trainingSet(Scaling scaling, Workers workers) {
    return new TrainingSet(scaling, new TotalProducts(scaling, workers), workers);
  }

  private final class TotalProducts implements Products {
    private final Scaling scaling;
    private final SortedColumns.Offsets offsets;
    private final RowProducts fromRows;
    private final int[][] trainingRows;

    /** For each arm, the rows whose products come off the total. */
    private final double[][][] removed;

    private final int[][] constantColumns;
    private final int[] inOrder = PlainArrays.indices(rows.length + 1);

    TotalProducts(Scaling scaling, Workers workers) {
      this.scaling = scaling;
      fromRows = new RowProducts(sorted, scaling, workers);
      offsets = fromRows.offsets;
      trainingRows = new int[totals.length][];
      removed = new double[totals.length][][];
      constantColumns = new int[totals.length][];
      for (int arm = 0; arm < totals.length; arm++) {
        removed[arm] = rowsToRemove(arm);
        trainingRows[arm] = fromRows.trainingRows(arm);
        constantColumns[arm] =
            centring() == Centring.NONE ? new int[0] : zerosOf(scaling.arms[arm].squares());
      }
    }

    private double[][] rowsToRemove(int arm) {
      int part = arm * folds() + scaling.heldOut;
      double[][] heldOut =
          scaling.heldOut < 0
              ? new double[0][]
              : Arrays.copyOfRange(rows, sorted.parts.start(part), sorted.parts.start(part + 1));
      if (centring() != Centring.ACROSS_FOLDS) {
        return heldOut;
      }
      // Centring on the training mean takes off one more outer product.
      double[][] withMean = Arrays.copyOf(heldOut, heldOut.length + 1);
      withMean[heldOut.length] = new double[statistics().columns()];
      double rootWeight = Math.sqrt(scaling.arms[arm].weight());
      Arrays.setAll(
          withMean[heldOut.length], j -> rootWeight * offsets.values()[j * offsets.groups() + arm]);
      return withMean;
    }

    @Override
    public void multiply(Combination combination, int arm, double[] out) {
      int[] columns = combination.columns();
      double[] coefficients = combination.byArm()[arm];
      Arrays.fill(out, 0);
      // Once more columns are combined than the arm has rows, going through the rows is shorter.
      if (trainingRows[arm].length < columns.length + removed[arm].length) {
        double[] values = fromRows.evaluate(combination, arm);
        double[] onTraining = new double[trainingRows[arm].length];
        for (int k = 0; k < onTraining.length; k++) {
          onTraining[k] = values[trainingRows[arm][k]];
        }
        Vectors.addCombination(
            out, onTraining, rows, trainingRows[arm], onTraining.length, 0, out.length);
        return;
      }
      int[] constant = constantColumns[arm];
      // A column constant in this arm's training rows must give 0, not the rounding of a
      // difference.
      if (constant.length > 0) {
        coefficients = coefficients.clone();
        for (int k = 0; k < columns.length; k++) {
          coefficients[k] = scaling.arms[arm].squares()[columns[k]] == 0 ? 0 : coefficients[k];
        }
      }
      double[] fitted = new double[removed[arm].length];
      for (int i = 0; i < fitted.length; i++) {
        fitted[i] = -Vectors.sparseDot(columns, coefficients, 0, columns.length, removed[arm][i]);
      }
      Vectors.addCombination(
          out, coefficients, totals[arm], columns, columns.length, 0, out.length);
      Vectors.addCombination(out, fitted, removed[arm], inOrder, fitted.length, 0, out.length);
      for (int column : constant) {
        out[column] = 0;
      }
    }

    @Override
    public GramRows gramRows() {
      return new PickedGramRows(scaling, totals, removed, centring() != Centring.NONE);
    }

    @Override
    public Loss heldOutLoss(Combination residual, int arm) {
      return fromRows.heldOutLoss(residual, arm);
    }
  }

  private static int[] zerosOf(double[] values) {
    int[] zeros = new int[values.length];
    int count = 0;
    for (int j = 0; j < values.length; j++) {
      if (values[j] == 0) {
        zeros[count++] = j;
      }
    }
    return Arrays.copyOf(zeros, count);
  }
}
