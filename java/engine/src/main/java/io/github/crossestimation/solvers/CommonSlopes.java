package io.github.crossestimation.solvers;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.OrthonormalBasis;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The regression of an analysis of covariance: weighted least squares on the blocks, the arms and
 * the covariates, with no interactions. The blocks are absorbed, by centring within them.
 */
public final class CommonSlopes {
  private final Design design;
  private final Features features;
  private final GroupCentring blocks;

  /** The arms' indicators come first, and then the covariates that those leave something of. */
  private final OrthonormalBasis basis;

  private final int firstCovariate;
  private final int[] kept;

  /**
   * One column's regression.
   *
   * @param predictions the covariates' part of the fit
   * @param importance by covariate, the sum of squares of its terms
   */
  public record Fitted(double[] predictions, double[] residuals, double[] importance) {}

  public CommonSlopes(Design design, Features features, Workers workers) {
    NormalEquations.requireFewColumns(features.size());
    Heap.require(
        24.0 * design.rows() * (features.size() + design.arms()), "An analysis of covariance");
    this.design = design;
    this.features = features;
    blocks = new GroupCentring(design.blockOfRow());
    basis = new OrthonormalBasis(design.weights());
    for (int arm = 1; arm < design.arms(); arm++) {
      int own = arm;
      basis.add(
          centred(Arrays.stream(design.armOfRow()).mapToDouble(a -> a == own ? 1 : 0).toArray()));
    }
    firstCovariate = basis.size();
    IntStream.Builder independent = IntStream.builder();
    for (int j = 0; j < features.size(); j++) {
      workers.stopIfCancelled();
      if (basis.add(centred(features.columns().get(j).toArray()))) {
        independent.add(j);
      }
    }
    kept = independent.build().toArray();
    if (blocks.groups() + basis.size() >= design.rows()) {
      throw new Inestimable(
          "An analysis of covariance cannot fit "
              + features.size()
              + " covariate columns to "
              + design.rows()
              + " rows.",
          "Use the learner Lasso.joint(), which is made for this.");
    }
  }

  public Design design() {
    return design;
  }

  /** An orthonormal basis of the regressors, less their blocks' means. */
  public OrthonormalBasis basis() {
    return basis;
  }

  public Fitted fit(double[] outcome, int covariates) {
    double[] residuals = centred(outcome);
    double[] slopes = basis.slopes(basis.removeFrom(residuals));
    double[] predictions = new double[outcome.length];
    double[] importance = new double[covariates];
    for (int k = 0; k < kept.length; k++) {
      double[] column = covariate(k);
      double slope = slopes[firstCovariate + k];
      Vectors.add(predictions, slope, column, 0, column.length);
      importance[features.sources()[kept[k]]] += slope * slope * Vectors.dot(column, column);
    }
    return new Fitted(predictions, residuals, importance);
  }

  /** The weights on the outcomes that give the same number as some weights on the predictions. */
  public double[] throughSlopes(double[] onPredictions) {
    double[] onSlopes = new double[basis.size()];
    for (int k = 0; k < kept.length; k++) {
      onSlopes[firstCovariate + k] = Vectors.dot(onPredictions, covariate(k));
    }
    double[] onCoordinates = basis.onCoordinates(onSlopes);
    double[] onOutcomes = new double[design.rows()];
    for (int k = 0; k < onCoordinates.length; k++) {
      Vectors.add(onOutcomes, onCoordinates[k], basis.vector(k), 0, onOutcomes.length);
    }
    Arrays.setAll(onOutcomes, row -> design.weight(row) * onOutcomes[row]);
    return onOutcomes;
  }

  private double[] covariate(int k) {
    return Descriptives.centred(features.columns().get(kept[k]).toArray());
  }

  private double[] centred(double[] values) {
    return blocks.centre(values, design.weights());
  }
}
