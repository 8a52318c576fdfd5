package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Presentation;
import io.github.crossestimation.linalg.Descriptives;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Fits the default's members on one split, less those that the data rule out or that have lost. */
final class DefaultMembers {
  /** With their prior shares for an ordinary, a two-valued and a long-tailed outcome. */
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
    private final double twoValued;
    private final double longTailed;

    Member(String label, double ordinary, double twoValued, double longTailed) {
      this.label = label;
      this.ordinary = ordinary;
      this.twoValued = twoValued;
      this.longTailed = longTailed;
    }

    double prior(OutcomeShape shape) {
      return switch (shape) {
        case ORDINARY -> ordinary;
        case TWO_VALUED -> twoValued;
        case LONG_TAILED -> longTailed;
      };
    }
  }

  private static final List<Member> MEMBERS = List.of(Member.values());

  final List<Candidate> candidates = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  private final Experiment experiment;
  private final Folds folds;
  private final Context context;
  private final Effort effort;
  private final DefaultInputs inputs;
  private final OutcomeShape shape;
  private final Presentation rows;
  private final UnaryOperator<double[]> bounds;
  private final Standings standings;

  DefaultMembers(Experiment experiment, Folds folds, Context context) {
    this.experiment = experiment;
    this.folds = folds;
    this.context = context;
    effort = Effort.of(experiment);
    inputs =
        context.once(
            experiment.covariates(),
            List.of(DefaultInputs.class, experiment.batch()),
            DefaultInputs.class,
            () -> new DefaultInputs(experiment, effort, context.workers()));
    rows = inputs.rows.about(experiment);
    shape =
        context.once(
            experiment, OutcomeShape.class, OutcomeShape.class, () -> OutcomeShape.of(experiment));
    standings =
        context.once(experiment, Standings.class, Standings.class, () -> new Standings(experiment));
    bounds = new PredictionBounds(experiment, folds, inputs, shape);
    notes.addAll(inputs.notes);
    if (effort.fitsSlopesByArm()) {
      addTuned();
    }
    if (effort.isTooWideButForTheLasso()) {
      notes.add(
          "The default is the lasso alone: its other members would be slow on "
              + effort.columns()
              + " columns of this length.");
      return;
    }
    addAveraged();
    addLogistic();
    addTrees();
  }

  StackPrior prior() {
    return StackPrior.of(
        candidates.stream().mapToDouble(Candidate::prior).toArray(), effort, shape);
  }

  private void addTuned() {
    LinearData data = LinearData.withIntercepts(rows.experiment(), folds, null, context);
    add(Member.LASSO, stage -> linear(Lasso.joint(), data, rows, folds, stage));
    if (!effort.isTooWideButForTheLasso()) {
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
      Member ridge, Member effects, Presentation shown, double @Nullable [] weights) {
    Folds split = inputs.foldsOfUnits(folds);
    LinearData data = LinearData.withIntercepts(shown.experiment(), split, weights, context);
    if (effort.averagesRidge()) {
      add(ridge, stage -> linear(Averaged.RIDGE, data, shown, split, stage).map(inputs::toRows));
    }
    add(
        effects,
        stage -> linear(Averaged.SINGLE_EFFECTS, data, shown, split, stage).map(inputs::toRows));
  }

  private void addLogistic() {
    if (shape == OutcomeShape.TWO_VALUED && effort.fitsLogistic()) {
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
    if (effort.isTooSmallForTrees()) {
      notes.add(
          "Forest and boosting were left out of the default: "
              + experiment.rows()
              + " rows are too few for them to pay.");
    } else if (effort.isTooWideForTrees()) {
      notes.add(
          "Forest and boosting were left out of the default: they would be slow on "
              + effort.covariates()
              + " covariates. Name them in a stack to include them.");
    } else {
      add(
          Member.BOOST,
          stage ->
              stage.once(
                  experiment,
                  Member.BOOST,
                  Predictions.class,
                  () -> effort.boosting().predict(experiment, folds, stage)));
      if (effort.trees() >= Effort.TRIAL_TREES) {
        add(
            Member.FOREST,
            stage -> stage.once(experiment, Member.FOREST, Predictions.class, () -> forest(stage)));
      }
    }
  }

  /** A few trees show whether the rest are worth growing. */
  private Predictions forest(Context stage) {
    Predictions trial =
        effort.forest(Effort.TRIAL_TREES).predict(experiment, folds, stage.stage(0, 2));
    return standings.isClearlyBeaten(trial)
        ? trial
        : effort.forest(effort.trees()).predict(experiment, folds, stage.stage(1, 2));
  }

  private Predictions linear(
      LinearLearner learner, LinearData data, Presentation shown, Folds split, Context stage) {
    return learner
        .fit(data, stage.workers())
        .heldOut(shown.experiment(), split, stage.workers())
        .creditedTo(shown, experiment);
  }

  private void add(Member member, Function<Context, Predictions> fit) {
    int place = MEMBERS.indexOf(member);
    if (!standings.hasLost(place)) {
      Predictions predictions = fit.apply(context.stage(place, MEMBERS.size())).map(bounds);
      standings.enter(place, predictions);
      candidates.add(new Candidate(place, member.label, predictions, member.prior(shape)));
    }
  }
}
