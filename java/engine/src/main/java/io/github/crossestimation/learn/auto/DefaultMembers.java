package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.learn.Candidate;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.learn.Ridge;
import io.github.crossestimation.learn.Stepwise;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Fits the default's members on one split, less those that the data rule out or that have lost. */
public final class DefaultMembers {
  private enum Member {
    LASSO("lasso"),
    RIDGE("ridge"),
    STEPWISE("stepwise"),
    AVERAGED_RIDGE("averaged ridge"),
    RANKED_RIDGE("averaged ridge on ranks"),
    RANKED_EFFECTS("single effects on ranks"),
    SINGLE_INDEX("single index"),
    BOOST("boost"),
    FOREST("forest");

    final String label;

    Member(String label) {
      this.label = label;
    }
  }

  private static final List<Member> MEMBERS = List.of(Member.values());

  /** The others have 1. It alone both follows a line far out and discounts extreme rows. */
  private static final double PRIOR_OF_AVERAGED_RIDGE = 3;

  public final List<Candidate> candidates = new ArrayList<>();
  public final List<String> notes = new ArrayList<>();

  private final Experiment experiment;
  private final Folds folds;
  private final Context context;
  private final SizeRules rules;
  private final DefaultInputs inputs;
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
    variances =
        context.once(
            experiment,
            MemberVariances.class,
            MemberVariances.class,
            () -> new MemberVariances(experiment));
    bounds = new PredictionBounds(experiment, folds, inputs.extremes);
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
    addTrees();
  }

  public StackPrior prior() {
    int favoured = MEMBERS.indexOf(Member.AVERAGED_RIDGE);
    return StackPrior.of(
        candidates.stream()
            .mapToDouble(member -> member.place() == favoured ? PRIOR_OF_AVERAGED_RIDGE : 1)
            .toArray(),
        experiment.design());
  }

  private void addTuned() {
    LinearData data = LinearData.withIntercepts(rows.experiment(), folds, null, context);
    add(Member.LASSO, stage -> linear(Lasso.joint(), data, rows, folds, stage));
    if (!rules.isTooWideButForTheLasso()) {
      add(Member.RIDGE, stage -> linear(Ridge.joint(), data, rows, folds, stage));
      add(Member.STEPWISE, stage -> linear(Stepwise.withDefaults(), data, rows, folds, stage));
    }
  }

  /** Adds the averaged fits, which are fitted to the units: the rows or the clusters. */
  private void addAveraged() {
    Folds split = inputs.foldsOfUnits(folds);
    if (rules.averagesRidge()) {
      LearnerView units = inputs.units.about(experiment);
      add(
          Member.AVERAGED_RIDGE,
          stage ->
              onUnits(
                  Averaged.RIDGE,
                  LinearData.withIntercepts(units.experiment(), split, inputs.unitWeights, context),
                  units,
                  stage));
    }
    LearnerView ranked = inputs.rankedUnits.about(experiment);
    LinearData data = LinearData.withIntercepts(ranked.experiment(), split, null, context);
    if (rules.averagesRidge() && inputs.ranksDiffer()) {
      add(Member.RANKED_RIDGE, stage -> onUnits(Averaged.RIDGE, data, ranked, stage));
    }
    add(Member.RANKED_EFFECTS, stage -> onUnits(Averaged.SINGLE_EFFECTS, data, ranked, stage));
    if (!rules.hasTinyArm()) {
      Averaged learner = rules.averagesRidge() ? Averaged.RIDGE : Averaged.SINGLE_EFFECTS;
      LinearData ofScores = data.about(DefaultInputs.placeOfScores(experiment));
      add(
          Member.SINGLE_INDEX,
          stage ->
              onUnits(learner, ofScores, ranked, stage)
                  .map(new IndexLink(experiment, folds, stage.workers())));
    }
  }

  private Predictions onUnits(Averaged learner, LinearData data, LearnerView shown, Context stage) {
    return linear(learner, data, shown, inputs.foldsOfUnits(folds), stage).map(inputs::toRows);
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
      candidates.add(new Candidate(place, member.label, predictions));
    }
  }
}
