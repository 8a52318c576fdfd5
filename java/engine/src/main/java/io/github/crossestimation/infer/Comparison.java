package io.github.crossestimation.infer;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.scores.Gradient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A contrast of the arms' values, on the scale of the test.
 *
 * @param family the name that it shares with those that are tested together
 * @param weights whose entries are arms; they add to 0
 */
@Internal
public record Comparison(String label, String family, Gradient weights) {
  /** Each arm against the control, or a factorial's effects. */
  public static List<Comparison> usual(List<String> arms, Factorial factors) {
    if (!factors.names().isEmpty()) {
      return ofFactors(factors);
    }
    return IntStream.range(1, arms.size())
        .mapToObj(arm -> new Comparison(arms.get(arm), "", Gradient.ofDifference(arm, 0)))
        .toList();
  }

  public static List<Comparison> pairwise(List<String> arms) {
    List<Comparison> pairs = new ArrayList<>();
    for (int base = 0; base < arms.size(); base++) {
      for (int arm = base + 1; arm < arms.size(); arm++) {
        pairs.add(
            new Comparison(
                arms.get(arm) + " vs " + arms.get(base), "", Gradient.ofDifference(arm, base)));
      }
    }
    return pairs;
  }

  /** A comparison from a weight for each arm, the control's first. */
  public static Comparison of(String label, double[] weights, int arms) {
    String called = "The contrast \"" + label + "\"";
    Require.length(called, Require.finite(called, weights).length, arms, "arm");
    double size = Arrays.stream(weights).map(Math::abs).sum();
    if (size == 0 || Math.abs(Vectors.sum(weights)) > 1e-8 * size) {
      throw new IllegalArgumentException(
          called
              + " must have weights that add to 0 and are not all 0, but they add to "
              + Labels.number(Vectors.sum(weights))
              + ".");
    }
    return new Comparison(label, "", nonZero(weights));
  }

  /**
   * This comparison as a contrast of the effects against the control, which are numbered from an
   * offset.
   */
  Gradient ofEffects(int offset) {
    int[] kept =
        IntStream.range(0, weights.entries().length)
            .filter(k -> weights.entries()[k] > 0)
            .toArray();
    return new Gradient(
            PlainArrays.pick(weights.entries(), kept), PlainArrays.pick(weights.slopes(), kept))
        .shifted(offset - 1);
  }

  /** This comparison's gradient on the scale that it is reported on, from those of the effects. */
  public Gradient onOwnScale(List<Inference> effects, List<Gradient> gradients) {
    Gradient contrast = ofEffects(0);
    Gradient sum = new Gradient(new int[0], new double[0]);
    for (int k = 0; k < contrast.entries().length; k++) {
      sum = sum.plus(contrast.slopes()[k], gradients.get(contrast.entries()[k]));
    }
    double value = contrast.dot(effects.stream().mapToDouble(Inference::value).toArray());
    return sum.times(effects.get(0).scale().slope(value));
  }

  /** The main effects, then the interactions of two factors, and so on. */
  private static List<Comparison> ofFactors(Factorial factors) {
    List<Comparison> effects = new ArrayList<>();
    // A cell names the effect of its levels that are not the first.
    IntStream.range(1, factors.cells())
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(cell -> involved(factors, cell).length)
                .thenComparing(cell -> involved(factors, cell), Arrays::compare))
        .forEach(cell -> effects.add(ofCell(factors, cell)));
    return effects;
  }

  private static int[] involved(Factorial factors, int cell) {
    return IntStream.range(0, factors.names().size())
        .filter(f -> factors.level(cell, f) > 0)
        .toArray();
  }

  private static Comparison ofCell(Factorial factors, int naming) {
    double[] weights = PlainArrays.filled(factors.cells(), 1);
    List<String> names = new ArrayList<>();
    List<String> terms = new ArrayList<>();
    for (int f = 0; f < factors.names().size(); f++) {
      int named = factors.level(naming, f);
      for (int cell = 0; cell < weights.length; cell++) {
        int level = factors.level(cell, f);
        weights[cell] *=
            named == 0
                ? 1.0 / factors.levels().get(f).size()
                : level == named ? 1 : level == 0 ? -1 : 0;
      }
      if (named > 0) {
        names.add(factors.names().get(f));
        terms.add(factors.names().get(f) + factors.levels().get(f).get(named));
      }
    }
    return new Comparison(String.join(":", terms), String.join(":", names), nonZero(weights));
  }

  private static Gradient nonZero(double[] weights) {
    int[] arms = IntStream.range(0, weights.length).filter(arm -> weights[arm] != 0).toArray();
    return new Gradient(arms, PlainArrays.pick(weights, arms));
  }
}
