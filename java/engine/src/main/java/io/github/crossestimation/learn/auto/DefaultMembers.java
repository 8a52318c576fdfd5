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

/** Fits the default's members on one split, less those that the size of the data rules out. */
public final class DefaultMembers {
  private enum Member {
    LASSO("lasso on ranks"),
    RIDGE("ridge on ranks"),
    STEPWISE("stepwise"),
    SINGLE_INDEX("single index"),
    BOOST("boost"),
    LINE("line");

    final String label;

    Member(String label) {
      this.label = label;
    }
  }

  private static final List<Member> MEMBERS = List.of(Member.values());

  /** glmnet's threshold is tight enough for a member. */
  private static final Lasso LASSO = Lasso.joint().withThreshold(1e-7);

  /** The guarded members, and last the line, which has no guard. */
  public final List<Candidate> candidates = new ArrayList<>();

  public final List<String> notes = new ArrayList<>();

  private final Experiment experiment;
  private final Folds folds;
  private final Context context;
  private final SizeRules rules;
  private final DefaultInputs inputs;
  private final PredictionBounds bounds;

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
    bounds = new PredictionBounds(experiment, folds);
    notes.addAll(inputs.notes);
    Shown units = ofUnits(inputs.units);
    if (rules.isTooWideButForTheLasso()) {
      notes.add(
          "The default is the lasso alone: its other members would be slow on "
              + rules.columns()
              + " columns of this length.");
      Predictions lasso = units.fit(LASSO, context);
      candidates.add(new Candidate(0, "lasso", lasso.map(bounds)));
      add(Member.LINE, stage -> lasso);
      return;
    }
    addLinear(units);
    addBoosting();
    add(Member.LINE, stage -> units.fit(line(), stage));
  }

  private LinearLearner line() {
    if (!rules.fitsSlopesByArm()) {
      return Averaged.SHARED_RIDGE;
    }
    return rules.averagesRidgeByArm() ? Averaged.JOINT_RIDGE : LASSO;
  }

  private void addLinear(Shown units) {
    Shown ranks = ofUnits(inputs.rankedUnits);
    boolean averages = rules.averagesRidge();
    if (rules.fitsSlopesByArm()) {
      add(Member.LASSO, stage -> ranks.fit(LASSO, stage));
    }
    add(Member.RIDGE, stage -> ranks.fit(averages ? Averaged.SHARED_RIDGE : Ridge.joint(), stage));
    if (rules.fitsSlopesByArm()) {
      boolean same =
          inputs.rows.experiment().covariates() == experiment.covariates() && units.split == folds;
      Shown rows = same ? units : new Shown(inputs.rows, folds, UnaryOperator.identity());
      add(Member.STEPWISE, stage -> rows.fit(Stepwise.withDefaults(), stage));
    }
    if (!rules.hasTinyArm()) {
      LinearLearner index = averages ? Averaged.SHARED_RIDGE : LASSO;
      LinearData ofScores = ranks.data.about(DefaultInputs.placeOfScores(experiment));
      add(
          Member.SINGLE_INDEX,
          stage ->
              ranks
                  .fit(index, ofScores, stage)
                  .map(new IndexLink(experiment, folds, stage.workers())));
    }
  }

  /** The trees are grown once, and their held-out predictions serve every repeat. */
  private void addBoosting() {
    if (rules.isTooSmallForTrees()) {
      notes.add(
          "Boosting was left out of the default: "
              + experiment.rows()
              + " rows are too few for it to pay.");
    } else if (rules.isTooWideForTrees()) {
      notes.add(
          "Boosting was left out of the default: it would be slow on "
              + rules.covariates()
              + " covariates. Name it in a stack to include it.");
    } else {
      add(
          Member.BOOST,
          stage ->
              stage.once(
                  experiment,
                  Member.BOOST,
                  Predictions.class,
                  () -> rules.boosting().predict(experiment, folds, stage)));
    }
  }

  private void add(Member member, Function<Context, Predictions> fit) {
    int place = MEMBERS.indexOf(member);
    Predictions own = fit.apply(context.stage(place, MEMBERS.size()));
    candidates.add(
        new Candidate(place, member.label, member == Member.LINE ? own : own.map(bounds)));
  }

  private Shown ofUnits(LearnerView view) {
    return new Shown(view, inputs.foldsOfUnits(folds), inputs::toRows);
  }

  /** One form of the covariates, with the cross-products that its learners share. */
  private final class Shown {
    private final LearnerView view;
    private final Folds split;
    private final UnaryOperator<double[]> toRows;
    private final LinearData data;

    Shown(LearnerView ofBatch, Folds split, UnaryOperator<double[]> toRows) {
      view = ofBatch.about(experiment);
      this.split = split;
      this.toRows = toRows;
      data = LinearData.withIntercepts(view.experiment(), split, context);
    }

    Predictions fit(LinearLearner learner, Context stage) {
      return fit(learner, data, stage);
    }

    Predictions fit(LinearLearner learner, LinearData target, Context stage) {
      return learner
          .fit(target, stage.workers())
          .heldOut(view.experiment(), split, stage.workers())
          .creditedTo(view, experiment)
          .map(toRows);
    }
  }
}
