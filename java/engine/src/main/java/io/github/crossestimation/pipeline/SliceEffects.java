package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.estimand.Evidence;
import io.github.crossestimation.estimand.RateEstimand;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.ArmEffects;
import io.github.crossestimation.infer.Comparison;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.DeltaResponse;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.infer.JointEffects;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Turns the joint means of the whole trial or of one subgroup into its effects and arms. */
final class SliceEffects {
  private final Options options;
  private final TrialDescription trial;
  private final Factorial factors;
  private final Slice slice;
  private final ArmEffects.Group group;
  private final Scale scale;

  /** What one set of joint means gives. Their covariance comes first. */
  record Found(
      double[][] covariance,
      List<Gradient> gradients,
      ArmEffects effects,
      List<Linearized> arms,
      double[][] armCovariance,
      EffectTable table) {
    Found with(List<DeltaResponse> responses) {
      return new Found(covariance, gradients, effects.with(responses), arms, armCovariance, table);
    }

    double valueOf(int arm) {
      return arms.isEmpty() ? Double.NaN : arms.get(arm).value();
    }

    List<Gradient> armGradients() {
      return gradientsOf(arms);
    }
  }

  SliceEffects(Analysis analysis, Slice slice) {
    options = analysis.options();
    trial = analysis.trial();
    factors = analysis.input().factors();
    this.slice = slice;
    group = new ArmEffects.Group(analysis.outcome(), slice.variable(), slice.label());
    scale = trial.metric().scale(options.contrast());
  }

  /** Whether an outcome is a proportion is a fact of the whole trial, and holds in every slice. */
  private Estimand asked(Estimand estimand) {
    return RateEstimand.or(estimand, trial.proportion(), options.contrast(), options.interval());
  }

  /** Each arm's effect against the control. */
  DeltaMethod delta(Estimand estimand, JointMeans means) {
    return new DeltaMethod(means, linearized(estimand, means), scale, trial.arms());
  }

  Found find(Estimand estimand, JointMeans means, JointMeans plain, Layout layout) {
    DeltaMethod delta = delta(estimand, means);
    Evidence evidence =
        new Evidence(
            means,
            plain,
            layout,
            trial.arms(),
            slice.rows(),
            slice.units(),
            options.contrast(),
            options.interval(),
            options.level());
    ArmEffects effects = ArmEffects.of(group, means, delta, asked(estimand).pivots(evidence));
    double[][] covariance = means.covariance();
    List<Linearized> arms =
        IntStream.range(0, trial.arms().size())
            .mapToObj(arm -> value(estimand, means, arm))
            .toList();
    return new Found(
        covariance,
        delta.gradients(),
        effects,
        arms,
        Gradient.covariance(gradientsOf(arms), covariance),
        tabulate(effects, Gradient.covariance(delta.gradients(), covariance)));
  }

  /** The figures of a slice that has no estimate. */
  Found unknown() {
    ArmEffects effects = ArmEffects.unknown(group, scale, trial.arms());
    EffectTable table = tabulate(effects, notNumbers(trial.arms().size() - 1));
    return new Found(
        new double[0][], List.of(), effects, List.of(), notNumbers(trial.arms().size()), table);
  }

  private EffectTable tabulate(ArmEffects effects, double[][] covariance) {
    return new JointEffects(trial.arms(), factors, List.of(effects), covariance)
        .compare(comparisons(), options.level());
  }

  private List<Comparison> comparisons() {
    return Comparison.usual(trial.arms(), factors);
  }

  List<Estimate.Arm> arms(Found found, Found plain, double[] explained) {
    return IntStream.range(0, explained.length)
        .mapToObj(
            arm ->
                new Estimate.Arm(
                    trial.arms().get(arm),
                    slice.rows()[arm],
                    slice.units()[arm],
                    found.valueOf(arm),
                    Double.isInfinite(found.valueOf(arm))
                        ? Double.NaN
                        : Math.sqrt(Math.max(0, found.armCovariance()[arm][arm])),
                    plain.valueOf(arm),
                    explained[arm]))
        .toList();
  }

  List<Adjustment.Gain> gains(EffectTable adjusted, EffectTable plain) {
    List<Adjustment.Gain> gains = new ArrayList<>();
    for (Comparison comparison : comparisons()) {
      int k = gains.size();
      double ratio = Inference.varianceRatio(adjusted.variance(k), plain.variance(k));
      long units =
          Arrays.stream(comparison.weights().entries()).mapToLong(arm -> slice.units()[arm]).sum();
      gains.add(
          new Adjustment.Gain(
              plain.rows().get(k).effect(), ratio, units * (1 / Math.max(ratio, 1e-12) - 1)));
    }
    return List.copyOf(gains);
  }

  List<Linearized> linearized(Estimand estimand, JointMeans means) {
    return IntStream.range(1, trial.arms().size())
        .mapToObj(arm -> asked(estimand).effect(means, arm, options.contrast(), trial.arms()))
        .toList();
  }

  private Linearized value(Estimand estimand, JointMeans means, int arm) {
    return estimand.value(means, column -> means.keys().entry(column, arm), trial.arms());
  }

  private static List<Gradient> gradientsOf(List<Linearized> values) {
    return values.stream().map(Linearized::gradient).toList();
  }

  private static double[][] notNumbers(int size) {
    double[][] matrix = new double[size][];
    Arrays.fill(matrix, PlainArrays.filled(size, Double.NaN));
    return matrix;
  }
}
