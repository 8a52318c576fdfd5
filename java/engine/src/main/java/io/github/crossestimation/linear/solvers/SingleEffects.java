package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.linear.products.Coefficients;
import io.github.crossestimation.linear.products.Scaling;
import io.github.crossestimation.linear.products.TrainingSet;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A sum of a few single effects, each averaged over which feature it is and how large (Wang,
 * Sarkar, Carbonetto and Stephens 2020). It leaves a clear signal nearly unshrunk, and noise nearly
 * out.
 */
public final class SingleEffects {
  private static final int MOST_EFFECTS = 6;
  private static final int MOST_SWEEPS = 8;

  /** Sweeps end once one moves less than this share of the noise. */
  private static final double SETTLED = 1e-4;

  /** An effect's prior variance, over the outcome's, is one of these; or else it is absent. */
  private static final double[] SIZES = {0.003, 0.03, 0.2, 1};

  private static final double ODDS_OF_ABSENCE = 0.5;

  private final TrainingSet training;
  private final double df;
  private final int[] features;
  private final double[] correlations;

  /** The correlations with what all the effects leave. */
  private final double[] gradient;

  private final double[][] effects;

  /** By effect: the Gram matrix times it, and what its uncertainty adds to the squared error. */
  private final double[][] fitted;

  private final double[] uncertainty;
  private double noise = 1;

  private SingleEffects(TrainingSet training, double df) {
    this.training = training;
    this.df = df;
    Scaling scaling = training.scaling;
    features = IntStream.range(0, scaling.features).filter(scaling::isUsable).toArray();
    correlations = training.gradient(Coefficients.ZERO);
    gradient = correlations.clone();
    effects = new double[Math.min(MOST_EFFECTS, features.length)][scaling.features];
    fitted = new double[effects.length][scaling.features];
    uncertainty = new double[effects.length];
  }

  /** {@code df} is the number of rows less the means that were taken off them. */
  public static Coefficients solve(TrainingSet training, double df) {
    return new SingleEffects(training, df).solve();
  }

  private Coefficients solve() {
    double[] total = new double[gradient.length];
    double moved = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved > SETTLED * noise; sweep++) {
      moved = 0;
      Arrays.fill(total, 0);
      for (int k = 0; k < effects.length; k++) {
        moved += refit(k);
        Vectors.add(total, 1, effects[k], 0, total.length);
      }
      double error = 1 - Vectors.dot(total, correlations) - Vectors.dot(total, gradient);
      noise = Math.max(1e-8, error + Vectors.sum(uncertainty));
    }
    return training.scaling.unscaled(Coefficients.nonZeroOf(total));
  }

  /** Fits one effect to what the others leave; returns the mean square of the change in its fit. */
  private double refit(int k) {
    training.workers.stopIfCancelled();
    Vectors.add(gradient, 1, fitted[k], 0, gradient.length);
    // Every feature has variance 1, so its slope alone is its gradient, with this variance.
    double error = noise / df;
    double[] kept = new double[SIZES.length];
    double[] chances = new double[SIZES.length * features.length + 1];
    for (int s = 0; s < kept.length; s++) {
      kept[s] = SIZES[s] / (SIZES[s] + error);
      double prior = Math.log(error / (SIZES[s] + error)) / 2;
      for (int j = 0; j < features.length; j++) {
        double slope = gradient[features[j]];
        chances[s * features.length + j] = prior + kept[s] * slope * slope / (2 * error);
      }
    }
    chances[chances.length - 1] = Math.log(ODDS_OF_ABSENCE * (chances.length - 1));
    Vectors.softmax(chances);
    double[] effect = new double[gradient.length];
    double square = 0;
    for (int s = 0; s < kept.length; s++) {
      for (int j = 0; j < features.length; j++) {
        double mean = kept[s] * gradient[features[j]];
        effect[features[j]] += chances[s * features.length + j] * mean;
        square += chances[s * features.length + j] * (mean * mean + kept[s] * error);
      }
    }
    double[] fit = training.multiply(Coefficients.nonZeroOf(effect));
    double moved = 0;
    for (int f : features) {
      moved += (effect[f] - effects[k][f]) * (fit[f] - fitted[k][f]);
    }
    effects[k] = effect;
    fitted[k] = fit;
    uncertainty[k] = square - Vectors.dot(effect, fit);
    Vectors.add(gradient, -1, fit, 0, gradient.length);
    return moved;
  }
}
