package io.github.crossestimation.bridge;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Bounds;
import java.util.List;

/** Bounds under attrition. */
final class BoundsJob {
  private BoundsJob() {}

  static void run(Call call) {
    Fields in = call.arguments;
    CrossEstimation estimator = Arguments.estimator(call);
    Study study = StudyArguments.read(call);
    Bounds bounds =
        in.has("range")
            ? estimator.attritionBounds(study, in.numbers("range")[0], in.numbers("range")[1])
            : estimator.attritionBounds(study);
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
    out.putTexts("notes", bounds.notes());
    out.putTexts("warnings", bounds.warnings());
  }
}
