package io.github.crossestimation.bridge;

import io.github.crossestimation.EngineInfo;
import io.github.crossestimation.data.Frequencies;
import io.github.crossestimation.trial.LabelRules;
import io.github.crossestimation.trial.SharedArms;
import java.text.Normalizer;

/** What R can ask for. */
final class Jobs {
  private Jobs() {}

  static void run(String job, Call call) {
    switch (job) {
      case "ate.glmnet" -> ClassicJobs.lasso(call);
      case "ate.randomForest" -> ClassicJobs.forest(call);
      case "lasso_path" -> PathJobs.path(call);
      case "cv_lasso" -> PathJobs.crossValidate(call);
      case "ate" -> TrialJobs.estimate(call);
      case "aa_test" -> AaJob.run(call);
      case "attrition_bounds" -> BoundsJob.run(call);
      case "compare_arms" -> EffectJobs.compare(call.arguments, call.reply);
      case "limits" -> EffectJobs.limits(call.arguments, call.reply);
      case "margins" -> EffectJobs.againstMargins(call.arguments, call.reply);
      case "tipping_point" -> TippingJob.run(call.arguments, call.reply);
      case "anova" -> EffectJobs.test(call.arguments, call.reply);
      case "sequence" -> EffectJobs.sequence(call.arguments, call.reply);
      case "adjust" -> EffectJobs.adjust(call.arguments, call.reply);
      case "randomization_test" -> ExactJobs.test(call);
      case "check_trial" -> ExactJobs.check(call);
      case "summarise" -> SummaryJobs.summarise(call);
      case "merge" -> SummaryJobs.merge(call);
      case "aggregate" -> SummaryJobs.aggregate(call.arguments, call.reply);
      case "open_summary" -> SummaryJobs.open(call);
      case "ate_summary" -> SummaryJobs.estimate(call);
      case "blind_trial" -> TrialJobs.blind(call);
      case "sample_rows" ->
          call.reply.put("rows", SharedArms.sample(call.arguments.integer("rows")));
      case "kept_rows" -> TrialJobs.keptRows(call);
      case "frequencies" ->
          call.reply.put("counts", Frequencies.of(call.arguments.numbers("counts")).ofRows());
      case "spelling" ->
          LabelRules.requireOneSpelling(
              call.arguments.text("called"), call.arguments.texts("labels"));
      case "plan_trial" -> PlanJob.run(call.arguments, call.reply);
      case "compose" ->
          call.reply.putTexts(
              "texts",
              call.arguments.texts("texts").stream()
                  .map(text -> Normalizer.normalize(text, Normalizer.Form.NFC))
                  .toList());
      case "engine_info" -> info(call);
      default -> throw new IllegalStateException("No job is named " + job);
    }
  }

  private static void info(Call call) {
    EngineInfo info = EngineInfo.current();
    call.reply.putText("version", info.version());
    call.reply.putText("java", info.javaVersion());
    call.reply.put("heap.mb", (double) info.heapMegabytes());
    call.reply.put("threads", call.threads());
    call.reply.putText("kernel", info.kernel());
    call.reply.putText("reason", info.kernelReason());
  }
}
