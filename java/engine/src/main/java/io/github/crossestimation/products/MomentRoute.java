package io.github.crossestimation.products;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The route for many more rows than columns: keeps the moments of each arm and fold, and no rows.
 */
final class MomentRoute extends FoldedRegression {
  private final Moments[][] moments;

  MomentRoute(Moments[][] moments, int covariates, Centring centring) {
    super(PartStatistics.of(moments), covariates, centring);
    this.moments = moments;
  }

  @Override
  public double stepCost() {
    return (double) covariates() * covariates() * moments.length;
  }

  @Override
  TrainingSet trainingSet(Scaling scaling, Workers workers) {
    double[][][] gram = new double[moments.length][0][];
    for (int arm = 0; arm < moments.length; arm++) {
      if (scaling.terms.covers(arm)) {
        gram[arm] =
            Moments.matrix(
                training(arm, scaling.heldOut),
                centring() != Centring.WITHIN_FOLDS,
                centring() != Centring.NONE);
      }
    }
    return new TrainingSet(scaling, new MomentProducts(scaling, gram), workers);
  }

  private Moments[] training(int arm, int heldOut) {
    List<Moments> kept = new ArrayList<>(Arrays.asList(moments[arm]));
    if (heldOut >= 0 && folds() > 1) {
      kept.remove(heldOut);
    }
    return kept.toArray(new Moments[0]);
  }

  private final class MomentProducts implements Products {
    private final Scaling scaling;
    private final double[][][] gram;

    MomentProducts(Scaling scaling, double[][][] gram) {
      this.scaling = scaling;
      this.gram = gram;
    }

    @Override
    public void multiply(Combination combination, int arm, double[] out) {
      Arrays.fill(out, 0);
      int[] columns = combination.columns();
      Vectors.addCombination(
          out, combination.byArm()[arm], gram[arm], columns, columns.length, 0, out.length);
    }

    @Override
    public GramRows gramRows() {
      return new PickedGramRows(
          scaling, gram, new double[gram.length][0][], centring() != Centring.NONE);
    }

    @Override
    public Loss heldOutLoss(Combination residual, int arm) {
      Moments fold = moments[arm][scaling.heldOut];
      int[] columns = residual.columns();
      double[] coefficients = residual.byArm()[arm];
      double bias = 0;
      for (int k = 0; centring() != Centring.WITHIN_FOLDS && k < columns.length; k++) {
        double centre = centring() == Centring.NONE ? 0 : scaling.arms[arm].means()[columns[k]];
        bias += coefficients[k] * (fold.mean(columns[k]) - centre);
      }
      // Fourth powers are needed only with fewer than three rows a fold, which never comes here.
      return new Loss(
          fold.weight(),
          fold.sumOfSquares(columns, coefficients) + fold.weight() * bias * bias,
          Double.NaN);
    }
  }
}
