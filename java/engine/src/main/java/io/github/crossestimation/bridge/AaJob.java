package io.github.crossestimation.bridge;

import io.github.crossestimation.AaTest;
import io.github.crossestimation.infer.AaResult;
import io.github.crossestimation.trial.CheckedTrial;
import io.github.crossestimation.trial.RowRules;
import java.util.List;

/** The A/A test of an analysis. */
final class AaJob {
  private AaJob() {}

  static void run(Call call) {
    Fields in = call.arguments;
    CheckedTrial trial = CheckedTrial.of(TrialArguments.read(call), RowRules.Purpose.ESTIMATE);
    AaResult result =
        AaTest.of(Arguments.estimator(call))
            .withDraws(in.integer("draws"))
            .withEffect(in.number("effect"))
            .run(trial);
    Fields out = call.reply;
    List<AaResult.Row> rows = result.rows();
    out.putTexts("comparison", rows.stream().map(AaResult.Row::comparison).toList());
    out.putEach("tests:rejected", rows, AaResult.Row::rejected);
    out.putEach("tests:simulation.error", rows, AaResult.Row::simulationError);
    out.putEach("tests:coverage", rows, AaResult.Row::coverage);
    out.putEach("tests:variance.ratio", rows, AaResult.Row::varianceRatio);
    out.putEach("tests:error.ratio", rows, AaResult.Row::errorRatio);
    out.putEach("tests:unadjusted.rejected", rows, AaResult.Row::unadjustedRejected);
    out.putEach("tests:draws", rows, AaResult.Row::draws);
    out.putTexts("tests:outcome", rows.stream().map(AaResult.Row::outcome).toList());
    out.putTexts("tests:subgroup", rows.stream().map(AaResult.Row::subgroup).toList());
    out.put("seed", in.number("seed"));
    out.putText("design", trial.design().name());
    TrialJobs.writeCounts(trial, out);
    out.putRemarks(result.notes(), result.warnings());
  }
}
