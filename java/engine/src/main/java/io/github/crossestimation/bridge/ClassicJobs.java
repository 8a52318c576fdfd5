package io.github.crossestimation.bridge;

import io.github.crossestimation.ClassicEstimate;
import io.github.crossestimation.ClassicEstimator;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.trial.Allocation;
import io.github.crossestimation.trial.Notes;
import java.util.List;

/** ate.glmnet and ate.randomForest. */
final class ClassicJobs {
  private ClassicJobs() {}

  /** R draws the folds, so that seeds mean what they did in 2017; it sends none for a tiny arm. */
  static void lasso(Call call) {
    Fields in = call.arguments;
    Experiment experiment = experiment(call);
    Lasso lasso = Arguments.lasso(in, "learner.").withStandardize(false);
    Folds folds = in.has("foldid") ? Folds.of(in.integers("foldid")) : null;
    write(
        folds == null
            ? estimator(call).unadjusted(experiment)
            : estimator(call).lasso(experiment, lasso, folds),
        call.reply);
    Design design = experiment.design();
    if (in.flag("default.folds") && design.unitsInSmallestArm() <= FoldDealer.TINY_ARM) {
      call.reply.putText("notes", Notes.tinyArm(design, folds == null ? 0 : folds.count()));
    }
  }

  static void forest(Call call) {
    Fields in = call.arguments;
    write(
        estimator(call)
            .forest(experiment(call), Arguments.forest(in, "learner."), (long) in.number("seed")),
        call.reply);
  }

  private static Experiment experiment(Call call) {
    Fields in = call.arguments;
    Factor arms = Factor.wrap("W", new Column.Categorical(in.integers("arm"), List.of("0", "1")));
    Covariates covariates = Arguments.completeCovariates(call, "X");
    return Experiment.wrap(
        covariates, in.numbers("outcome"), Allocation.of(List.of(arms), covariates.rows()));
  }

  private static ClassicEstimator estimator(Call call) {
    return ClassicEstimator.withDefaults()
        .withConfidenceLevel(call.arguments.number("conf.level"))
        .withThreads(call.threads())
        .withProgress(call::report);
  }

  private static void write(ClassicEstimate estimate, Fields out) {
    out.put("tau", estimate.tau());
    out.put("var", estimate.variance());
    out.put("conf.low", estimate.low());
    out.put("conf.high", estimate.high());
    out.putRemarks(estimate.notes(), estimate.warnings());
  }
}
