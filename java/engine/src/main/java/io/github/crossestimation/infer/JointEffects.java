package io.github.crossestimation.infer;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.scores.Gradient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The effects of every arm, outcome and subgroup with their covariance, on the scale of the test.
 * Comparisons and joint tests need nothing else, so they need no refit.
 */
@Internal
public record JointEffects(
    List<String> arms, Factorial factors, List<ArmEffects> groups, double[][] covariance) {
  /** Each comparison, in each group. */
  public EffectTable compare(List<Comparison> comparisons, double level) {
    Require.count(
        "The number of comparisons over all outcomes and subgroups",
        comparisons.size() * groups.size(),
        Limits.EFFECTS);
    List<Gradient> rows = new ArrayList<>();
    for (int g = 0; g < groups.size(); g++) {
      for (Comparison comparison : comparisons) {
        rows.add(comparison.ofEffects(offset(g)));
      }
    }
    double[][] ofRows = Gradient.covariance(rows, covariance);
    double[] values = values();
    List<Inference> inferences = new ArrayList<>();
    List<ArmEffects.Group> owners = new ArrayList<>();
    BitSet ofShares = new BitSet();
    for (int k = 0; k < rows.size(); k++) {
      ArmEffects group = groups.get(k / comparisons.size());
      owners.add(group.group());
      Comparison comparison = comparisons.get(k % comparisons.size());
      requireDirect(group, comparison);
      ofShares.set(
          k,
          group.isOfShares()
              && Arrays.stream(comparison.weights().slopes()).map(Math::abs).sum() <= 2 + 1e-9);
      Inference found = infer(group, comparison.label(), rows.get(k), values, ofRows[k][k]);
      double variance = Double.isNaN(found.variance()) ? ofRows[k][k] : found.variance();
      inferences.add(group.tested(found, comparison.weights(), variance));
      setVariance(ofRows, k, inferences.get(k).variance());
    }
    return new EffectTable(owners, inferences, ofRows, level, ofShares);
  }

  /** A pair that was fitted by itself keeps the correlations that it has through the control. */
  private static void setVariance(double[][] covariance, int row, double variance) {
    double factor = Math.sqrt(variance / covariance[row][row]);
    for (int other = 0; Double.isFinite(factor) && other < covariance.length; other++) {
      covariance[row][other] *= factor;
      covariance[other][row] = covariance[row][other];
    }
    covariance[row][row] = variance;
  }

  /** The rates behind some contrasts, or null unless all their effects have score tests. */
  @Nullable RateContrasts ofRates(List<Gradient> rows) {
    boolean scored =
        rows.stream()
            .flatMapToInt(row -> Arrays.stream(row.entries()))
            .anyMatch(effect -> groups.get(effect / (arms.size() - 1)).pivots().wantsScoreTest());
    return scored
        ? RateContrasts.of(g -> groups.get(g).pivots().eventRates(), arms.size(), rows)
        : null;
  }

  /** The place where a group's effects begin. */
  int offset(int group) {
    return group * (arms.size() - 1);
  }

  /** A contrast of the effects, with each weight times what {@link Pivot#widening} asks. */
  Gradient widened(Gradient row) {
    int count = arms.size() - 1;
    double[] slopes = row.slopes().clone();
    for (int k = 0; k < slopes.length; k++) {
      int entry = row.entries()[k];
      slopes[k] *= groups.get(entry / count).againstControl(1 + entry % count).pivot().widening();
    }
    return new Gradient(row.entries(), slopes);
  }

  double[] values() {
    return groups.stream()
        .flatMap(group -> group.inferences().stream())
        .mapToDouble(Inference::value)
        .toArray();
  }

  private Inference infer(
      ArmEffects group, String label, Gradient row, double[] values, double variance) {
    Inference first = group.inferences().get(row.entries()[0] % (arms.size() - 1));
    if (Double.isNaN(first.df())) {
      return Inference.unknown(label, first.scale());
    }
    // An arm against the control has degrees of freedom from all the parts of its variance.
    if (row.entries().length == 1) {
      double multiple = row.slopes()[0];
      return new Inference(
          label,
          first.scale(),
          multiple * first.value(),
          multiple * multiple * first.variance(),
          first.df());
    }
    double size = 0;
    for (int k = 0; k < row.entries().length; k++) {
      size += row.slopes()[k] * row.slopes()[k] * covariance[row.entries()[k]][row.entries()[k]];
    }
    double df = 1 / new JohansenCorrection(this, List.of(row)).johansen();
    double value = row.dot(values);
    return new Inference(
        label,
        first.scale(),
        value,
        Double.isNaN(value) ? value : variance > 1e-14 * size ? variance : 0,
        df >= 1 ? df : 1);
  }

  private static void requireDirect(ArmEffects group, Comparison comparison) {
    Gradient weights = comparison.weights();
    Scale scale = group.inferences().get(0).scale();
    if (!scale.isTransitive()
        && (Pivots.armAgainstControl(weights) < 0 || Math.abs(Pivots.weightOfArm(weights)) != 1)) {
      throw new IllegalArgumentException(
          "The comparison \""
              + comparison.label()
              + "\" is not supported for the "
              + scale.label()
              + ", since two arms' chances against the control do not give one's against the"
              + " other. Analyse the trial again with one of the two as the control.");
    }
  }
}
