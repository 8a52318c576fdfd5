package io.github.crossestimation.bridge;

import io.github.crossestimation.BlindTrial;
import io.github.crossestimation.EngineInfo;
import io.github.crossestimation.run.Heap;
import java.text.Normalizer;
import java.util.List;

/** What R can ask for. */
final class Jobs {
  private Jobs() {}

  static void run(String job, Call call) {
    switch (job) {
      case "ate.glmnet" -> ClassicJobs.lasso(call);
      case "ate.randomForest" -> ClassicJobs.forest(call);
      case "lasso_path" -> PathJobs.path(call);
      case "cv_lasso" -> PathJobs.crossValidate(call);
      case "ate" ->
          FindingsReply.write(
              Arguments.estimator(call).analyse(StudyArguments.read(call)), call.reply);
      case "attrition_bounds" -> BoundsJob.run(call);
      case "compare_arms" -> EffectJobs.compare(call.arguments, call.reply);
      case "limits" -> EffectJobs.limits(call.arguments, call.reply);
      case "margins" -> EffectJobs.againstMargins(call.arguments, call.reply);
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
      case "blind_trial" -> blind(call);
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

  private static void blind(Call call) {
    BlindTrial blind = BlindTrial.of(Arguments.experiment(call, Arguments.covariates(call)));
    List<String> names = blind.names();
    call.reply.putTexts("names", names);
    double[] outcome = blind.outcome();
    call.reply.put("outcome", outcome);
    Heap.require(10.0 * names.size() * outcome.length, "Centring " + names.size() + " columns");
    for (int j = 0; j < names.size(); j++) {
      call.reply.put("column" + (j + 1), blind.column(j));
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
