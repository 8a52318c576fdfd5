package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Tridiagonal;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.GramRows;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.products.TrainingSet;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Ridge regression with no tuning: the fits at a range of penalties, averaged by their marginal
 * likelihood. In small samples that is much steadier than choosing one by cross-validation.
 */
public final class AveragedRidge {
  /** The prior is even over these log odds of the share of variance that the covariates explain. */
  private static final int LEAST_LOG_ODDS = -6;

  private static final int MOST_LOG_ODDS = 5;

  private AveragedRidge() {}

  /**
   * {@code df} is the number of rows less the means that were taken off them, and {@code
   * penaltyFactors} are by feature.
   */
  public static Coefficients solve(TrainingSet training, double df, double[] penaltyFactors) {
    Scaling scaling = training.scaling;
    int[] features = IntStream.range(0, scaling.features).filter(scaling::isUsable).toArray();
    int size = features.length;
    if (size == 0) {
      return Coefficients.ZERO;
    }
    double[][] gram = new double[size][size];
    GramRows gramRows = training.gramRows();
    Arrays.stream(features).forEach(gramRows::add);
    gramRows.fill(PlainArrays.indices(size), gram, training.workers);
    double[] all = training.gradient(Coefficients.ZERO);
    double[] correlations =
        Arrays.stream(features).mapToDouble(f -> all[f] / Math.sqrt(penaltyFactors[f])).toArray();
    // A feature that is scaled down by the root of its factor takes the common penalty.
    double[] scales =
        Arrays.stream(features).mapToDouble(f -> 1 / Math.sqrt(penaltyFactors[f])).toArray();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        gram[i][j] *= scales[i] * scales[j];
      }
    }
    double[][] fits = new double[MOST_LOG_ODDS - LEAST_LOG_ODDS + 1][];
    double[] evidence = new double[fits.length];
    training.workers.stopIfCancelled();
    Tridiagonal reduced = new Tridiagonal(gram);
    reduced.rotate(correlations);
    for (int k = 0; k < fits.length; k++) {
      double penalty = Vectors.dot(scales, scales) * Math.exp(-(LEAST_LOG_ODDS + k)) / df;
      fits[k] = correlations.clone();
      double logDeterminant = reduced.solve(penalty, fits[k]);
      double unexplained = Math.max(1e-12, 1 - Vectors.dot(fits[k], correlations));
      evidence[k] = (size * Math.log(penalty) - logDeterminant - df * Math.log(unexplained)) / 2;
    }
    Vectors.softmax(evidence);
    double[] average = new double[size];
    Vectors.addCombination(
        average, evidence, fits, PlainArrays.indices(fits.length), fits.length, 0, size);
    reduced.rotateBack(average);
    Arrays.setAll(average, k -> average[k] * scales[k]);
    return scaling.unscaled(new Coefficients(features, average));
  }
}
