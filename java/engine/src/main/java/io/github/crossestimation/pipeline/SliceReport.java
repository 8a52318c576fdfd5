package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Measure;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.ArmContrast;
import io.github.crossestimation.infer.ArmEffects;
import io.github.crossestimation.infer.ArmValue;
import io.github.crossestimation.infer.Comparison;
import io.github.crossestimation.infer.ComplierEffect;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimand;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.EventRates;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.JointEffects;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.DenominatorLeverage;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.scores.Measurements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the joint means of the whole trial or of one subgroup, and gives its effects. */
final class SliceReport {

  /** The variance of the blocks' shares is left out where it adds less than this. */
  private static final double NEGLIGIBLE = 0.05;

  private final Options options;
  private final Trial trial;
  private final Slice slice;
  private final SliceNotes remarks;
  private final boolean joint;
  private final ArmValue values;
  private final List<Estimand> estimands;
  private final List<JointMeans> repeats = new ArrayList<>();

  /** Null for a subgroup that is too small. */
  private @Nullable JointMeans unadjusted;

  private @Nullable Layout layout;
  private boolean varies;
  private UnaryOperator<JointMeans> allowance = UnaryOperator.identity();

  /**
   * By arm: of the degrees of freedom, the share that is left once missing outcomes are counted
   * out.
   */
  private double[] seenShares = {};

  /** One set of means, worked up. */
  private record Found(
      JointMeans means,
      double[][] covariance,
      DeltaMethod delta,
      ArmEffects effects,
      @Nullable FirstStage firstStage,
      List<Estimand.Linearized> arms,
      EffectTable table) {}

  SliceReport(Options options, Trial trial, Source source, int index, boolean joint, Notes notes) {
    this.options = options;
    this.trial = trial;
    this.joint = joint;
    slice = trial.slices().get(index);
    remarks = new SliceNotes(trial, slice, notes);
    Measure measure = trial.pilot().measure();
    values = new ArmValue(measure, trial.arms());
    estimands =
        measure == Measure.COMPLIERS
            ? List.of(new ComplierEffect(trial.arms().get(1)))
            : IntStream.range(1, trial.arms().size())
                .<Estimand>mapToObj(arm -> new ArmContrast(options.contrast(), arm, values))
                .toList();
    try {
      Measurements data = source.unadjusted(index);
      JointMeans plain = JointMeans.of(data);
      estimands.forEach(estimand -> estimand.at(plain));
      if (measure == Measure.RATIO) {
        allowance = DenominatorLeverage.of(plain, data.layout());
      }
      JointMeans means = keep(plain);
      unadjusted = means;
      layout = data.layout();
      varies = slice.isWhole() || trial.pilot().variance(means) > 0;
      remarks.checkArms(data.layout());
      if (trial.modelsMissing()) {
        seenShares =
            IntStream.range(0, slice.units().length)
                .mapToDouble(
                    arm ->
                        Math.min(1, (data.layout().units(arm) - 1.0) / (slice.units()[arm] - 1.0)))
                .toArray();
      }
    } catch (Inestimable e) {
      remarks.giveUp(e);
    }
  }

  JointMeans unadjusted() {
    return Objects.requireNonNull(unadjusted);
  }

  /** Each arm's against the control. */
  DeltaMethod unadjustedEffects() {
    return new DeltaMethod(unadjusted(), estimands);
  }

  /** A subgroup whose outcome does not vary would get only the predictions' noise. */
  boolean wantsFits() {
    return unadjusted != null && varies;
  }

  /** Adds one repeat, and returns it as it is kept. */
  JointMeans add(JointMeans means) {
    repeats.add(keep(trial.modelsMissing() ? means.knownFrom(seenShares) : means));
    return repeats.get(repeats.size() - 1);
  }

  /** With no repeats added, it is the unadjusted one. */
  JointMeans average() {
    return repeats.isEmpty() ? unadjusted() : JointMeans.average(repeats);
  }

  /** {@code describe} adds what is known of the learner to the gains, and makes the estimate. */
  SliceResult finish(double[] explained, Writer describe) {
    try {
      if (unadjusted != null) {
        List<JointMeans> plain = withShareVariance(List.of(unadjusted));
        return repeats.isEmpty()
            ? finish(plain, null, explained, describe)
            : finish(withShareVariance(repeats), find(plain.get(0)), explained, describe);
      }
    } catch (Inestimable e) {
      remarks.giveUp(e);
    }
    ArmEffects unknown = ArmEffects.unknown(group(), options.contrast(), trial.arms());
    int arms = trial.arms().size();
    EffectTable table = tabulate(unknown, notNumbers(arms - 1));
    double[] none = PlainArrays.filled(arms, Double.NaN);
    Estimate estimate =
        describe.write(
            table, arms(none, notNumbers(arms), none, none), notNumbers(arms), gains(table, table));
    return new SliceResult(
        new Findings.Result(trial.outcome(), slice.label(), estimate, null),
        unknown,
        List.of(),
        new double[0][],
        List.of(),
        List.of());
  }

  /** Makes an estimate from a slice's own figures. */
  interface Writer {
    Estimate write(
        EffectTable effects,
        List<Estimate.Arm> arms,
        double[][] armCovariance,
        List<Adjustment.Gain> gains);
  }

  private SliceResult finish(
      List<JointMeans> splits, @Nullable Found unlessSame, double[] explained, Writer describe) {
    Found found = find(unlessSame == null ? splits.get(0) : JointMeans.average(splits));
    Found plain = unlessSame == null ? found : unlessSame;
    remarks.check(found.table(), found.firstStage());
    List<Gradient> ofArms = found.arms().stream().map(Estimand.Linearized::gradient).toList();
    double[][] armCovariance = Gradient.covariance(ofArms, found.covariance());
    Estimate estimate =
        describe.write(
            found.table(),
            arms(valuesOf(found), armCovariance, valuesOf(plain), explained),
            armCovariance,
            gains(found.table(), plain.table()));
    return new SliceResult(
        new Findings.Result(trial.outcome(), slice.label(), estimate, found.firstStage()),
        found.effects(),
        splits,
        found.covariance(),
        found.delta().gradients(),
        ofArms);
  }

  private List<JointMeans> withShareVariance(List<JointMeans> splits) {
    JointMeans without = splits.get(0);
    JointMeans with = without.withShareVariance();
    if (with == without) {
      return splits;
    }
    boolean matters =
        unadjustedEffects().gradients().stream()
            .anyMatch(
                effect -> with.variance(effect) > (1 + NEGLIGIBLE) * without.variance(effect));
    return matters ? splits.stream().map(JointMeans::withShareVariance).toList() : splits;
  }

  private Found find(JointMeans means) {
    DeltaMethod delta = new DeltaMethod(means, estimands);
    FirstStage stage =
        estimands.get(0) instanceof ComplierEffect compliers
            ? compliers.firstStage(means, options.level())
            : null;
    ArmEffects effects = ArmEffects.of(group(), means, delta, stage, eventRates(means, delta));
    double[][] covariance = means.covariance();
    return new Found(
        means,
        covariance,
        delta,
        effects,
        stage,
        IntStream.range(0, trial.arms().size()).mapToObj(arm -> values.of(means, arm)).toList(),
        tabulate(effects, Gradient.covariance(delta.gradients(), covariance)));
  }

  private @Nullable EventRates eventRates(JointMeans means, DeltaMethod delta) {
    Proportion proportion = trial.proportion();
    if (proportion == null || layout == null || options.contrast() != Contrast.DIFFERENCE) {
      return null;
    }
    return proportion.rates(
        new Proportion.Differences(values.of(means, 0).value(), delta.inferences()),
        new Proportion.Differences(
            values.of(unadjusted(), 0).value(), unadjustedEffects().inferences()),
        layout,
        slice);
  }

  private EffectTable tabulate(ArmEffects effects, double[][] covariance) {
    return new JointEffects(trial.arms(), trial.factors(), List.of(effects), covariance)
        .compare(comparisons(), options.level());
  }

  private List<Comparison> comparisons() {
    return Comparison.usual(trial.arms(), trial.factors());
  }

  private List<Estimate.Arm> arms(
      double[] means, double[][] covariance, double[] plain, double[] explained) {
    return IntStream.range(0, means.length)
        .mapToObj(
            arm ->
                new Estimate.Arm(
                    trial.arms().get(arm),
                    slice.rows()[arm],
                    slice.units()[arm],
                    means[arm],
                    Math.sqrt(Math.max(0, covariance[arm][arm])),
                    plain[arm],
                    explained[arm]))
        .toList();
  }

  private List<Adjustment.Gain> gains(EffectTable adjusted, EffectTable plain) {
    List<Adjustment.Gain> gains = new ArrayList<>();
    for (Comparison comparison : comparisons()) {
      int k = gains.size();
      double ratio = Report.ratio(adjusted.variance(k), plain.variance(k));
      long units =
          Arrays.stream(comparison.weights().entries()).mapToLong(arm -> slice.units()[arm]).sum();
      gains.add(
          new Adjustment.Gain(
              plain.rows().get(k).effect(), ratio, units * (1 / Math.max(ratio, 1e-12) - 1)));
    }
    return List.copyOf(gains);
  }

  private JointMeans keep(JointMeans means) {
    return allowance.apply(joint ? means : means.compact());
  }

  private ArmEffects.Group group() {
    return new ArmEffects.Group(trial.outcome(), slice.variable(), slice.label());
  }

  private static double[] valuesOf(Found found) {
    return found.arms().stream().mapToDouble(Estimand.Linearized::value).toArray();
  }

  private static double[][] notNumbers(int size) {
    double[][] matrix = new double[size][];
    Arrays.fill(matrix, PlainArrays.filled(size, Double.NaN));
    return matrix;
  }
}
