package io.github.crossestimation.bridge;

import io.github.crossestimation.infer.Bounds;
import io.github.crossestimation.trial.CheckedTrial;
import io.github.crossestimation.trial.RowRules;
import java.util.List;

/** Bounds under attrition. */
final class BoundsJob {
  private BoundsJob() {}

  static void run(Call call) {
    Fields in = call.arguments;
    CheckedTrial trial = CheckedTrial.of(TrialArguments.read(call), RowRules.Purpose.KEEP);
    Bounds bounds =
        Arguments.estimator(call)
            .attritionBounds(trial, in.has("range") ? in.numbers("range") : null);
    TrialJobs.writeCounts(trial, call.reply);
    Fields out = call.reply;
    List<Bounds.Row> rows = bounds.rows();
    out.putTexts("comparison", rows.stream().map(Bounds.Row::arm).toList());
    out.putEach("bounds:lower", rows, Bounds.Row::lower);
    out.putEach("bounds:upper", rows, Bounds.Row::upper);
    out.putEach("bounds:conf.low", rows, Bounds.Row::low);
    out.putEach("bounds:conf.high", rows, Bounds.Row::high);
    out.putEach("bounds:lower.std.error", rows, Bounds.Row::lowerStandardError);
    out.putEach("bounds:upper.std.error", rows, Bounds.Row::upperStandardError);
    out.putTexts("bounds:outcome", rows.stream().map(Bounds.Row::outcome).toList());
    out.putTexts("bounds:subgroup", rows.stream().map(Bounds.Row::subgroup).toList());
    out.putText("learner", bounds.learner());
    out.putText("design", bounds.design());
    out.putRemarks(bounds.notes(), bounds.warnings());
  }
}
