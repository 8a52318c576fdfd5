package io.github.crossestimation.bridge;

import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.TuningCurve;
import java.util.Collections;
import java.util.List;

/** Flattens an {@link Estimate}. A field named "table:column" becomes a column of a data frame. */
final class EstimateReply {
  private EstimateReply() {}

  static void write(Estimate estimate, Fields out) {
    writeEffects("effects:", estimate.effects(), out);
    writeArms(estimate.arms(), out);
    writeAdjustment(estimate.adjustment(), out);
    out.putEach(
        "vcov", estimate.covariance().stream().flatMap(List::stream).toList(), Double::doubleValue);
    out.putEach(
        "arm.vcov",
        estimate.armCovariance().stream().flatMap(List::stream).toList(),
        Double::doubleValue);
    Estimate.Settings settings = estimate.settings();
    out.putText("learner", settings.learner());
    out.putText("design", settings.design());
    out.putText("version", settings.version());
    out.put("folds", settings.folds());
    out.put("repeats", settings.repeats());
    out.put("seed", (double) settings.seed());
    out.putTexts("notes", estimate.notes());
    out.putTexts("warnings", estimate.warnings());
  }

  private static void writeEffects(String table, List<Effect> effects, Fields out) {
    out.putEach(table + "estimate", effects, Effect::estimate);
    out.putEach(table + "std.error", effects, Effect::standardError);
    out.putEach(table + "statistic", effects, Effect::statistic);
    out.putEach(table + "df", effects, Effect::degreesOfFreedom);
    out.putEach(table + "p.value", effects, Effect::pValue);
    out.putEach(table + "conf.low", effects, Effect::low);
    out.putEach(table + "conf.high", effects, Effect::high);
  }

  private static void writeArms(List<Estimate.Arm> arms, Fields out) {
    out.putTexts("arms:arm", arms.stream().map(Estimate.Arm::label).toList());
    out.putEach("arms:n", arms, arm -> (double) arm.rows());
    out.putEach("arms:units", arms, arm -> (double) arm.units());
    out.putEach("arms:mean", arms, Estimate.Arm::mean);
    out.putEach("arms:std.error", arms, Estimate.Arm::standardError);
    out.putEach("arms:unadjusted.mean", arms, Estimate.Arm::unadjustedMean);
    out.putEach("arms:r.squared", arms, Estimate.Arm::explained);
  }

  private static void writeAdjustment(Adjustment adjustment, Fields out) {
    writeEffects(
        "unadjusted:", adjustment.gains().stream().map(Adjustment.Gain::unadjusted).toList(), out);
    out.putEach("gain:variance.ratio", adjustment.gains(), Adjustment.Gain::varianceRatio);
    out.putEach("gain:extra.units", adjustment.gains(), Adjustment.Gain::extraUnits);
    out.putTexts(
        "members:learner", adjustment.members().stream().map(Adjustment.Member::learner).toList());
    out.putEach("members:weight", adjustment.members(), Adjustment.Member::weight);
    out.putEach("members:variance.ratio", adjustment.members(), Adjustment.Member::varianceRatio);
    out.putTexts(
        "importance:covariate",
        adjustment.importance().stream().map(Adjustment.Importance::covariate).toList());
    out.putEach("importance:share", adjustment.importance(), Adjustment.Importance::share);
    out.putTexts(
        "balance.columns", adjustment.balance().stream().map(Adjustment.Balance::column).toList());
    out.putEach(
        "balance",
        adjustment.balance().stream().flatMap(column -> column.differences().stream()).toList(),
        Double::doubleValue);
    List<TuningCurve> curves = adjustment.tuning();
    out.putTexts("curves:model", curves.stream().map(TuningCurve::model).toList());
    out.putTexts("curves:parameter", curves.stream().map(TuningCurve::parameter).toList());
    out.putEach("curves:points", curves, curve -> curve.values().size());
    out.putEach("curves:chosen", curves, curve -> curve.chosen() + 1);
    out.putEach(
        "tuning:value",
        curves.stream().flatMap(curve -> curve.values().stream()).toList(),
        Double::doubleValue);
    out.putEach(
        "tuning:error",
        curves.stream().flatMap(curve -> curve.errors().stream()).toList(),
        Double::doubleValue);
    out.putEach(
        "tuning:std.error",
        curves.stream()
            .flatMap(
                curve ->
                    curve.standardErrors().isEmpty()
                        ? Collections.nCopies(curve.values().size(), Double.NaN).stream()
                        : curve.standardErrors().stream())
            .toList(),
        Double::doubleValue);
  }
}
