package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.learn.Candidate;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Logistic;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.learn.Ridge;
import io.github.crossestimation.learn.Stepwise;
import io.github.crossestimation.linalg.Descriptives;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Fits the default's members on one split, less those that the data rule out or that have lost. */
public final class DefaultMembers {
  /** With their prior shares for an ordinary, a binary and a long-tailed outcome. */
  private enum Member {
    LASSO("lasso", 1, 1, 1),
    RIDGE("ridge", 1, 1, 1),
    STEPWISE("stepwise", 1, 1, 1),
    AVERAGED_RIDGE("averaged ridge", 1, 1, 30),
    SINGLE_EFFECTS("single effects", 1, 1, 30),
    RANKED_RIDGE("averaged ridge on ranks", 1, 1, 1),
    RANKED_EFFECTS("single effects on ranks", 1, 1, 1),
    LOGISTIC("logistic", 0, 10, 0),
    BOOST("boost", 1, 1, 1),
    FOREST("forest", 1, 1, 1);

    final String label;
    private final double ordinary;
    private final double binary;
    private final double longTailed;

    Member(String label, double ordinary, double binary, double longTailed) {
      this.label = label;
      this.ordinary = ordinary;
      this.binary = binary;
      this.longTailed = longTailed;
    }

    double prior(OutcomeShape shape) {
      return switch (shape) {
        case ORDINARY -> ordinary;
        case BINARY -> binary;
        case LONG_TAILED -> longTailed;
      };
    }
  }

  private static final List<Member> MEMBERS = List.of(Member.values());

  public final List<Candidate> candidates = new ArrayList<>();
  public final List<String> notes = new ArrayList<>();

  private final Experiment experiment;
  private final Folds folds;
  private final Context context;
  private final SizeRules rules;
  private final DefaultInputs inputs;
  private final OutcomeShape shape;
  private final LearnerView rows;
  private final UnaryOperator<double[]> bounds;
  private final MemberVariances variances;

  public DefaultMembers(Experiment experiment, Folds folds, Context context) {
    this.experiment = experiment;
    this.folds = folds;
    this.context = context;
    rules = SizeRules.of(experiment);
    inputs =
        context.once(
            experiment.covariates(),
            List.of(DefaultInputs.class, experiment.batch()),
            DefaultInputs.class,
            () -> new DefaultInputs(experiment, rules, context.workers()));
    rows = inputs.rows.about(experiment);
    shape =
        context.once(
            experiment, OutcomeShape.class, OutcomeShape.class, () -> OutcomeShape.of(experiment));
    variances =
        context.once(
            experiment,
            MemberVariances.class,
            MemberVariances.class,
            () -> new MemberVariances(experiment));
    bounds = new PredictionBounds(experiment, folds, inputs, shape);
    notes.addAll(inputs.notes);
    if (rules.fitsSlopesByArm()) {
      addTuned();
    }
    if (rules.isTooWideButForTheLasso()) {
      notes.add(
          "The default is the lasso alone: its other members would be slow on "
              + rules.columns()
              + " columns of this length.");
      return;
    }
    addAveraged();
    addLogistic();
    addTrees();
  }

  public StackPrior prior() {
    return StackPrior.of(candidates.stream().mapToDouble(Candidate::prior).toArray(), rules, shape);
  }

  private void addTuned() {
    LinearData data = LinearData.withIntercepts(rows.experiment(), folds, null, context);
    add(Member.LASSO, stage -> linear(Lasso.joint(), data, rows, folds, stage));
    if (!rules.isTooWideButForTheLasso()) {
      add(Member.RIDGE, stage -> linear(Ridge.joint(), data, rows, folds, stage));
      add(Member.STEPWISE, stage -> linear(Stepwise.withDefaults(), data, rows, folds, stage));
    }
  }

  private void addAveraged() {
    addOnUnits(
        Member.AVERAGED_RIDGE,
        Member.SINGLE_EFFECTS,
        inputs.units.about(experiment),
        inputs.unitWeights);
    if (inputs.ranksDiffer()) {
      addOnUnits(
          Member.RANKED_RIDGE, Member.RANKED_EFFECTS, inputs.rankedUnits.about(experiment), null);
    }
  }

  private void addOnUnits(
      Member ridge, Member effects, LearnerView shown, double @Nullable [] weights) {
    Folds split = inputs.foldsOfUnits(folds);
    LinearData data = LinearData.withIntercepts(shown.experiment(), split, weights, context);
    if (rules.averagesRidge()) {
      add(ridge, stage -> linear(Averaged.RIDGE, data, shown, split, stage).map(inputs::toRows));
    }
    add(
        effects,
        stage -> linear(Averaged.SINGLE_EFFECTS, data, shown, split, stage).map(inputs::toRows));
  }

  private void addLogistic() {
    if (shape == OutcomeShape.BINARY && rules.fitsLogistic()) {
      add(
          Member.LOGISTIC,
          stage ->
              Logistic.withDefaults()
                  .withAlpha(0.5)
                  .predict(rows.experiment(), folds, stage)
                  .map(Descriptives::centred)
                  .creditedTo(rows, experiment));
    }
  }

  /** Trees are grown once, and their held-out predictions serve every repeat. */
  private void addTrees() {
    if (rules.isTooSmallForTrees()) {
      notes.add(
          "Forest and boosting were left out of the default: "
              + experiment.rows()
              + " rows are too few for them to pay.");
    } else if (rules.isTooWideForTrees()) {
      notes.add(
          "Forest and boosting were left out of the default: they would be slow on "
              + rules.covariates()
              + " covariates. Name them in a stack to include them.");
    } else {
      add(
          Member.BOOST,
          stage ->
              stage.once(
                  experiment,
                  Member.BOOST,
                  Predictions.class,
                  () -> rules.boosting().predict(experiment, folds, stage)));
      if (rules.trees() >= SizeRules.TRIAL_TREES) {
        add(
            Member.FOREST,
            stage -> stage.once(experiment, Member.FOREST, Predictions.class, () -> forest(stage)));
      }
    }
  }

  /** A few trees show whether the rest are worth growing. */
  private Predictions forest(Context stage) {
    Predictions trial =
        rules.forest(SizeRules.TRIAL_TREES).predict(experiment, folds, stage.stage(0, 2));
    return variances.isClearlyBeaten(trial)
        ? trial
        : rules.forest(rules.trees()).predict(experiment, folds, stage.stage(1, 2));
  }

  private Predictions linear(
      LinearLearner learner, LinearData data, LearnerView shown, Folds split, Context stage) {
    return learner
        .fit(data, stage.workers())
        .heldOut(shown.experiment(), split, stage.workers())
        .creditedTo(shown, experiment);
  }

  private void add(Member member, Function<Context, Predictions> fit) {
    int place = MEMBERS.indexOf(member);
    if (!variances.hasLost(place)) {
      Predictions predictions = fit.apply(context.stage(place, MEMBERS.size())).map(bounds);
      variances.enter(place, predictions);
      candidates.add(new Candidate(place, member.label, predictions, member.prior(shape)));
    }
  }
}
