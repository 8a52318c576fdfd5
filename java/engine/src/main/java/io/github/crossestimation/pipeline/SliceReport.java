package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.EffectChecks;
import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.ArmEffects;
import io.github.crossestimation.infer.Comparison;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.EventRates;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.infer.JointEffects;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.scores.Measurements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the joint means of the whole trial or of one subgroup, and gives its effects. */
final class SliceReport {

  /** The variance of the blocks' shares is left out where it adds less than this. */
  private static final double NEGLIGIBLE = 0.05;

  private final Options options;
  private final TrialDescription trial;
  private final Source source;
  private final int index;
  private final Scale scale;
  private final Slice slice;
  private final ArmEffects.Group group;
  private final Factorial factors;
  private final Notes notes;
  private final boolean joint;
  private final boolean hasOtherOutcomes;
  private final List<JointMeans> repeats = new ArrayList<>();

  /** Null for a subgroup that is too small. */
  private @Nullable JointMeans unadjusted;

  private @Nullable Layout layout;
  private @Nullable Inestimable refusal;
  private boolean varies;
  private UnaryOperator<JointMeans> correction = UnaryOperator.identity();

  /**
   * By arm: of the degrees of freedom, the share that is left once missing outcomes are counted
   * out.
   */
  private double[] seenShares = {};

  /** The effects in one set of joint means, whose covariance comes first. */
  private record Found(
      double[][] covariance,
      List<Gradient> gradients,
      ArmEffects effects,
      @Nullable FirstStage firstStage,
      List<Linearized> arms,
      EffectTable table) {
    double valueOf(int arm) {
      return arms.isEmpty() ? Double.NaN : arms.get(arm).value();
    }
  }

  SliceReport(
      Input input,
      String outcome,
      Options options,
      TrialDescription trial,
      Source source,
      int index,
      Notes ofTrial) {
    this.options = options;
    this.trial = trial;
    this.source = source;
    this.index = index;
    scale = trial.metric().scale(options.contrast());
    joint = input.isJoint();
    hasOtherOutcomes = input.outcomes().size() > 1;
    factors = input.factors();
    slice = trial.slices().get(index);
    group = new ArmEffects.Group(outcome, slice.variable(), slice.label());
    notes = slice.isWhole() ? ofTrial : ofTrial.within(slice.label());
    try {
      slice.require();
      if (!slice.remark().isEmpty()) {
        notes.note(slice.remark());
      }
      Measurements data = source.unadjusted(index);
      JointMeans plain = JointMeans.of(data);
      effects(source.estimand(index), plain); // Throws if one is not defined.
      correction = source.estimand(index).smallSampleCorrection(plain, data.layout());
      JointMeans means = keep(plain);
      unadjusted = means;
      layout = data.layout();
      varies = slice.isWhole() || trial.linearization().variance(means) > 0;
      EffectChecks.noteSmallArms(data.layout(), trial.counts(), trial.weighted(), notes);
      if (trial.modelsMissing()) {
        seenShares =
            IntStream.range(0, slice.units().length)
                .mapToDouble(
                    arm ->
                        Math.min(1, (data.layout().units(arm) - 1.0) / (slice.units()[arm] - 1.0)))
                .toArray();
      }
    } catch (Inestimable e) {
      giveUp(e);
    }
  }

  boolean hasEstimate() {
    return unadjusted != null;
  }

  boolean hasRepeats() {
    return !repeats.isEmpty();
  }

  JointMeans unadjusted() {
    return Objects.requireNonNull(unadjusted);
  }

  /** Each arm's against the control. */
  DeltaMethod unadjustedEffects() {
    return new DeltaMethod(
        unadjusted(), effects(source.estimand(index), unadjusted()), scale, trial.arms());
  }

  /** A subgroup whose outcome does not vary would get only the predictions' noise. */
  boolean wantsFits() {
    return unadjusted != null && varies;
  }

  /** Adds one repeat, and returns it as it is kept. */
  JointMeans add(JointMeans means) {
    repeats.add(keep(trial.modelsMissing() ? means.withFewerDf(seenShares) : means));
    return repeats.get(repeats.size() - 1);
  }

  /** The same for a subgroup, which may turn out to be too small. */
  void addIfEstimable(Supplier<JointMeans> means) {
    try {
      add(means.get());
    } catch (Inestimable e) {
      giveUp(e);
      unadjusted = null;
    }
  }

  /** With no repeats added, it is the unadjusted one. */
  JointMeans average() {
    return repeats.isEmpty() ? unadjusted() : JointMeans.average(repeats);
  }

  /** {@code describe} adds what is known of the learner to the gains. */
  SliceResult finish(
      double[] explained,
      Estimate.Settings settings,
      Function<List<Adjustment.Gain>, Adjustment> describe) {
    List<JointMeans> splits = List.of();
    Found plain = null;
    Found found = null;
    try {
      if (unadjusted != null) {
        List<JointMeans> alone = withShareVariance(List.of(unadjusted));
        List<JointMeans> all = repeats.isEmpty() ? alone : withShareVariance(repeats);
        Estimand fitted = repeats.isEmpty() ? source.estimand(index) : source.fittedEstimand(index);
        plain = find(source.estimand(index), alone.get(0), alone.get(0));
        found = repeats.isEmpty() ? plain : find(fitted, JointMeans.average(all), alone.get(0));
        splits = all;
        fitted.remarks(found.table(), trial.arms()).forEach(notes::note);
        check(found);
      }
    } catch (Inestimable e) {
      giveUp(e);
    }
    if (found == null || plain == null) {
      found = unknown();
      plain = found;
    }
    List<Gradient> ofArms = found.arms().stream().map(Linearized::gradient).toList();
    double[][] armCovariance =
        splits.isEmpty()
            ? notNumbers(explained.length)
            : Gradient.covariance(ofArms, found.covariance());
    Estimate estimate =
        new Estimate(
            found.table().rows().stream().map(EffectTable.Row::effect).toList(),
            found.table().covariance(),
            arms(found, armCovariance, plain, explained),
            PlainArrays.toLists(armCovariance),
            describe.apply(gains(found.table(), plain.table())),
            settings,
            slice.isWhole() ? notes.notes() : List.of(),
            slice.isWhole() ? notes.warnings() : List.of());
    return new SliceResult(
        new Findings.Result(group.outcome(), slice.label(), estimate, found.firstStage()),
        new Findings.Events(
            trial.events().isEmpty()
                ? List.of()
                : Arrays.stream(trial.events().get(index)).boxed().toList(),
            trial.proportion() != null && trial.proportion().isShare()),
        found.effects(),
        splits,
        found.covariance(),
        found.gradients(),
        ofArms,
        refusal);
  }

  /** For a subgroup that has no estimate. */
  private Found unknown() {
    ArmEffects effects = ArmEffects.unknown(group, scale, trial.arms());
    EffectTable table = tabulate(effects, notNumbers(trial.arms().size() - 1));
    return new Found(new double[0][], List.of(), effects, null, List.of(), table);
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

  private Found find(Estimand estimand, JointMeans means, JointMeans plain) {
    DeltaMethod delta = new DeltaMethod(means, effects(estimand, means), scale, trial.arms());
    FirstStage stage = estimand.firstStage(means, trial.arms(), options.level());
    ArmEffects effects =
        ArmEffects.of(
            group,
            means,
            delta,
            stage,
            eventRates(means, delta),
            estimand.pivots(means, plain, options.contrast()));
    double[][] covariance = means.covariance();
    return new Found(
        covariance,
        delta.gradients(),
        effects,
        stage,
        IntStream.range(0, trial.arms().size())
            .mapToObj(arm -> value(estimand, means, arm))
            .toList(),
        tabulate(effects, Gradient.covariance(delta.gradients(), covariance)));
  }

  private @Nullable EventRates eventRates(JointMeans means, DeltaMethod delta) {
    Proportion proportion = trial.proportion();
    if (proportion == null || layout == null || options.contrast() != Contrast.DIFFERENCE) {
      return null;
    }
    return proportion.rates(
        new Proportion.Differences(value(trial.metric(), means, 0).value(), delta.inferences()),
        new Proportion.Differences(
            value(trial.metric(), unadjusted(), 0).value(), unadjustedEffects().inferences()),
        layout,
        slice.rows(),
        slice.units());
  }

  private EffectTable tabulate(ArmEffects effects, double[][] covariance) {
    return new JointEffects(trial.arms(), factors, List.of(effects), covariance)
        .compare(comparisons(), options.level());
  }

  private List<Comparison> comparisons() {
    return Comparison.usual(trial.arms(), factors);
  }

  private List<Estimate.Arm> arms(
      Found found, double[][] covariance, Found plain, double[] explained) {
    return IntStream.range(0, explained.length)
        .mapToObj(
            arm ->
                new Estimate.Arm(
                    trial.arms().get(arm),
                    slice.rows()[arm],
                    slice.units()[arm],
                    found.valueOf(arm),
                    Math.sqrt(Math.max(0, covariance[arm][arm])),
                    plain.valueOf(arm),
                    explained[arm]))
        .toList();
  }

  private List<Adjustment.Gain> gains(EffectTable adjusted, EffectTable plain) {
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

  private JointMeans keep(JointMeans means) {
    return correction.apply(joint ? means : means.compact());
  }

  private List<Linearized> effects(Estimand estimand, JointMeans means) {
    return IntStream.range(1, trial.arms().size())
        .mapToObj(arm -> estimand.effect(means, arm, options.contrast(), trial.arms()))
        .toList();
  }

  private Linearized value(Estimand estimand, JointMeans means, int arm) {
    return estimand.value(means, column -> means.keys().entry(column, arm), trial.arms());
  }

  private void check(Found found) {
    if (found.firstStage() != null) {
      found.firstStage().warnings().forEach(notes::warn);
    }
    if (trial.outcomeVaries()) {
      EffectChecks.warnOfZeroVariance(found.table(), notes);
    } else if (slice.isWhole()) {
      EffectChecks.warnOfConstantOutcome(found.table(), notes);
    }
  }

  /** The analysis goes on without a subgroup, and without one undefined outcome of several. */
  private void giveUp(Inestimable cause) {
    if (slice.isWhole() && !(hasOtherOutcomes && cause.isUndefined())) {
      throw cause;
    }
    refusal = cause;
    notes.note("There is no estimate. " + cause.reason());
  }

  private static double[][] notNumbers(int size) {
    double[][] matrix = new double[size][];
    Arrays.fill(matrix, PlainArrays.filled(size, Double.NaN));
    return matrix;
  }
}
