package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.ArmDegreesOfFreedom;
import io.github.crossestimation.scores.Gradient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How much the covariance of some contrasts varies from being estimated: the constant A of Johansen
 * (1980). For one contrast it is one over Satterthwaite's degrees of freedom, and for all the arms
 * of a simple trial it gives Welch's analysis of variance.
 */
final class JohansenCorrection {
  /** One arm of one group, with the root of its variance times its weight in each contrast. */
  private record Piece(int group, int arm, double[] loadings) {}

  private final JointEffects effects;
  private final List<Piece> pieces = new ArrayList<>();
  private final int contrasts;

  JohansenCorrection(JointEffects effects, List<Gradient> rows) {
    this.effects = effects;
    contrasts = rows.size();
    int arms = effects.arms().size();
    Map<Integer, double[]> loadings = new TreeMap<>();
    for (int r = 0; r < contrasts; r++) {
      Gradient row = rows.get(r);
      for (int k = 0; k < row.entries().length; k++) {
        int control = row.entries()[k] / (arms - 1) * arms;
        int own = control + 1 + row.entries()[k] % (arms - 1);
        loadings.computeIfAbsent(own, unused -> new double[contrasts])[r] += row.slopes()[k];
        loadings.computeIfAbsent(control, unused -> new double[contrasts])[r] -= row.slopes()[k];
      }
    }
    loadings.forEach(
        (place, weights) -> {
          Piece piece = new Piece(place / arms, place % arms, weights);
          Vectors.scale(weights, Math.sqrt(dfOf(piece).variances()[piece.arm()]));
          pieces.add(piece);
        });
  }

  /** Johansen's constant, or NaN if the pieces do not span the contrasts. */
  double johansen() {
    double[][] working = new double[contrasts][contrasts];
    for (Piece piece : pieces) {
      for (int r = 0; r < contrasts; r++) {
        Vectors.add(working[r], piece.loadings()[r], piece.loadings(), 0, r + 1);
      }
    }
    Cholesky factor = JointTests.factor(working);
    if (factor == null) {
      return Double.NaN;
    }
    double[][] whitened = new double[pieces.size()][];
    double[] leverages = new double[pieces.size()];
    double sum = 0;
    for (int e = 0; e < whitened.length; e++) {
      whitened[e] = pieces.get(e).loadings().clone();
      factor.substituteForward(whitened[e]);
      leverages[e] = Vectors.dot(whitened[e], whitened[e]);
      for (int f = 0; f <= e; f++) {
        double shared = sharedError(pieces.get(e), pieces.get(f));
        double product = shared > 0 ? Vectors.dot(whitened[e], whitened[f]) : 0;
        sum += (e == f ? 0.5 : 1) * shared * (product * product + leverages[e] * leverages[f]);
      }
    }
    return sum;
  }

  /**
   * One over the degrees of freedom, if two pieces' variances come from the same units or pairs.
   */
  private double sharedError(Piece one, Piece other) {
    if (one.group() != other.group()
        && effects.covariance()[effects.offset(one.group())][effects.offset(other.group())] == 0) {
      return 0;
    }
    ArmDegreesOfFreedom a = dfOf(one);
    ArmDegreesOfFreedom b = dfOf(other);
    double within =
        one.arm() != other.arm()
            ? 0
            : (1 - a.pairShare())
                * (1 - b.pairShare())
                / Math.sqrt(a.dfs()[one.arm()] * b.dfs()[other.arm()]);
    return within + a.pairShare() * b.pairShare() / Math.sqrt(a.pairDf() * b.pairDf());
  }

  private ArmDegreesOfFreedom dfOf(Piece piece) {
    return effects.groups().get(piece.group()).df();
  }
}
