package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.estimand.Mean;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.missing.Dropout;
import io.github.crossestimation.scores.Measurements;
import java.util.List;

/**
 * One visit's outcome, with dropout modelled. Its pseudo-outcomes are adjusted as a complete
 * outcome would be, and its unadjusted form is that of the complete cases.
 */
final class DropoutSource extends Source {
  private final Dropout dropout;
  private final int visit;
  private final RowCohort cohort;
  private final RowSource completeCases;
  private final RowSource filled;

  DropoutSource(Study study, int visit, Dropout dropout, RowCohort cohort, Learner learner) {
    if (learner.traits().contains(Trait.BINARY)) {
      throw new IllegalArgumentException(
          "The learner \""
              + learner.name()
              + "\" is not supported with a model of dropout, whose pseudo-outcomes are not binary."
              + " Use another learner.");
    }
    this.dropout = dropout;
    this.visit = visit;
    this.cohort = cohort;
    Outcome outcome = study.outcomes().get(visit);
    completeCases = new RowSource(cohort.completeCases(study, outcome), outcome, learner);
    filled =
        new RowSource(
            cohort, Outcome.wrap(outcome.name(), dropout.at(visit), outcome.columns()), learner);
  }

  /** Refuses outcomes that are not the visits of one measure, each attended in every arm. */
  static void requireVisits(Study study) {
    List<Outcome> visits = study.outcomes();
    for (Outcome visit : visits) {
      if (!(visit.metric() instanceof Mean)) {
        throw new IllegalArgumentException(
            "A model of dropout is not supported for "
                + visit.metric().label()
                + ". It takes one measure at successive visits, and compares their means.");
      }
      int[] seen = new int[study.design().arms()];
      for (int row : study.rowsWith(visit)) {
        seen[study.design().armOfRow()[row]]++;
      }
      for (int arm = 0; arm < seen.length; arm++) {
        if (seen[arm] < 2) {
          throw new IllegalArgumentException(
              (seen[arm] == 0 ? "Nobody" : "Only one row")
                  + " in arm \""
                  + study.design().armLabels().get(arm)
                  + "\" attended the visit `"
                  + visit.name()
                  + "`, so it cannot be modelled. Leave that visit out.");
        }
      }
    }
    if (visits.size() < 2) {
      throw new IllegalArgumentException(
          "A model of dropout needs two or more visits as outcomes, in time order: in R, as in"
              + " cbind(week1, week2). For one outcome, use `missing = \"model\"`.");
    }
  }

  @Override
  TrialDescription inspect(Learner learner, Notes notes) {
    cohort.inspect(learner, notes);
    dropout.tell(cohort.design, visit, notes);
    for (Subgroup subgroup : cohort.subgroups) {
      if (subgroup.part() != null) {
        dropout.tell(subgroup.part().design(), visit, notes.within(subgroup.slice().label()));
      }
    }
    return completeCases.describe(cohort, notes);
  }

  @Override
  Measurements unadjusted(int slice) {
    return completeCases.unadjusted(slice);
  }

  @Override
  Estimand estimand(int slice) {
    return completeCases.estimand(slice);
  }

  @Override
  Source withoutLearner() {
    return filled;
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    return filled.foldCount(learner, options, notes);
  }

  @Override
  int repeats(Learner learner, Options options) {
    return filled.repeats(learner, options);
  }

  @Override
  Fit crossFit(Learner learner, int folds, Options options, Context context) {
    return filled.crossFit(learner, folds, options, context);
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    return filled.plugIn(learner, folds, options, context);
  }
}
