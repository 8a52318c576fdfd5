package io.github.crossestimation.bridge;

import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.infer.JointTest;
import io.github.crossestimation.infer.JointTests;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.learn.TuningCurve;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Flattens {@link Findings}. A field named "table:column" becomes a column of a data frame. */
final class FindingsReply {
  private FindingsReply() {}

  static void write(Findings findings, Fields out) {
    List<Findings.Result> results = findings.results();
    List<Estimate> all = results.stream().map(Findings.Result::estimate).toList();
    List<Estimate> wholes = new ArrayList<>();
    for (int k = 0; k < all.size(); k++) {
      if (findings.joint().groups().get(k).group().variable().isEmpty()) {
        wholes.add(all.get(k));
      }
    }
    writeTable(findings.effects(), out);
    writeArms(each(all, Estimate::arms), out);
    writeEvents(findings, out);
    out.putEach("interactions", JointTests.ofInteractions(findings.joint()), JointTest::pValue);
    out.putMatrix("arm.vcov", findings.armCovariance());
    writeGains(each(all, estimate -> estimate.adjustment().gains()), out);
    writeFirstStages(results, out);
    writeLearners(wholes.stream().map(Estimate::adjustment).toList(), out);
    RowValuesReply.write(findings.rowValues(), out);
    StoredEffects.write(findings.joint(), out);
    Estimate.Settings settings = wholes.get(0).settings();
    out.putTexts(
        "runs:learner", wholes.stream().map(estimate -> estimate.settings().learner()).toList());
    out.putTexts(
        "runs:design", wholes.stream().map(estimate -> estimate.settings().design()).toList());
    out.putEach("runs:folds", wholes, estimate -> estimate.settings().folds());
    out.putEach("runs:repeats", wholes, estimate -> estimate.settings().repeats());
    out.putText("version", settings.version());
    out.put("seed", (double) settings.seed());
    out.put("rows", (double) findings.size().rows());
    out.put("units", (double) findings.size().units());
    out.putRemarks(findings.notes(), findings.warnings());
  }

  static void writeTable(EffectTable table, Fields out) {
    List<Effect> effects = table.rows().stream().map(EffectTable.Row::effect).toList();
    writeEffects("effects:", effects, out);
    out.putTexts("rows:comparison", effects.stream().map(Effect::arm).toList());
    out.putTexts("rows:outcome", table.rows().stream().map(EffectTable.Row::outcome).toList());
    out.putTexts("rows:subgroup", table.rows().stream().map(EffectTable.Row::subgroup).toList());
    out.put("vcov", PlainArrays.concatenate(List.of(table.covarianceMatrix())));
    out.putTexts(
        "rows:scale",
        IntStream.range(0, effects.size())
            .mapToObj(row -> Fields.word(table.scaleOfRow(row)))
            .toList());
    out.putTexts("methods", IntStream.range(0, effects.size()).mapToObj(table::method).toList());
  }

  private static <S, T> List<T> each(List<S> owners, Function<S, List<T>> items) {
    List<T> all = new ArrayList<>();
    for (S owner : owners) {
      all.addAll(items.apply(owner));
    }
    return all;
  }

  static void writeEffects(String table, List<Effect> effects, Fields out) {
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

  private static void writeEvents(Findings findings, Fields out) {
    List<Long> unknown = Collections.nCopies(findings.joint().arms().size(), -1L);
    out.putEach(
        "events",
        each(findings.facts(), own -> own.events().isEmpty() ? unknown : own.events()),
        count -> count < 0 ? Double.NaN : (double) count);
    out.putEach("at.risk", each(findings.facts(), Findings.Facts::atRisk), Long::doubleValue);
    out.putEach("shares", findings.facts(), own -> own.areShares() ? 1 : 0);
  }

  private static void writeGains(List<Adjustment.Gain> gains, Fields out) {
    writeEffects("unadjusted:", gains.stream().map(Adjustment.Gain::unadjusted).toList(), out);
    out.putEach("gain:variance.ratio", gains, Adjustment.Gain::varianceRatio);
    out.putEach("gain:extra.units", gains, Adjustment.Gain::extraUnits);
  }

  private static void writeFirstStages(List<Findings.Result> results, Fields out) {
    if (results.get(0).firstStage() == null) {
      return;
    }
    Effect none = Inference.unknown("", Scale.DIFFERENCE).at(0.5);
    List<FirstStage> stages =
        results.stream()
            .map(
                result ->
                    Objects.requireNonNullElse(
                        result.firstStage(), new FirstStage(none, none, Double.NaN, false)))
            .toList();
    writeEffects("first.stage:", stages.stream().map(FirstStage::onTakeUp).toList(), out);
    writeEffects("assigned:", stages.stream().map(FirstStage::onOutcome).toList(), out);
    out.putEach("correlation", stages, FirstStage::correlation);
    out.putEach("fieller", stages, stage -> stage.needsFieller() ? 1 : 0);
  }

  /** The table "counts" says how many rows of the others each outcome has. */
  private static void writeLearners(List<Adjustment> byOutcome, Fields out) {
    out.putEach("counts:members", byOutcome, adjustment -> adjustment.members().size());
    out.putEach("counts:importance", byOutcome, adjustment -> adjustment.importance().size());
    out.putEach("counts:curves", byOutcome, adjustment -> adjustment.tuning().size());
    writeShifts(byOutcome, out);
    List<Adjustment.Member> members = each(byOutcome, Adjustment::members);
    out.putTexts("members:learner", members.stream().map(Adjustment.Member::learner).toList());
    out.putEach("members:weight", members, Adjustment.Member::weight);
    out.putEach("members:variance.ratio", members, Adjustment.Member::varianceRatio);
    List<Adjustment.Importance> importance = each(byOutcome, Adjustment::importance);
    out.putTexts(
        "importance:covariate", importance.stream().map(Adjustment.Importance::covariate).toList());
    out.putEach("importance:share", importance, Adjustment.Importance::share);
    List<Adjustment.Balance> balance = byOutcome.get(0).balance();
    out.putTexts("balance.columns", balance.stream().map(Adjustment.Balance::column).toList());
    out.putEach("balance", each(balance, Adjustment.Balance::differences), Double::doubleValue);
    writeCurves(each(byOutcome, Adjustment::tuning), out);
  }

  private static void writeShifts(List<Adjustment> byOutcome, Fields out) {
    out.putEach("counts:shift", byOutcome, adjustment -> adjustment.shifts().size());
    List<Adjustment.Shift> shifts = each(byOutcome, Adjustment::shifts);
    out.putTexts("shift:arm", shifts.stream().map(Adjustment.Shift::arm).toList());
    out.putEach("shift:estimate", shifts, Adjustment.Shift::estimate);
    out.putEach("shift:std.error", shifts, Adjustment.Shift::standardError);
    out.putEach("shift:statistic", shifts, Adjustment.Shift::statistic);
    out.putEach("shift:df", shifts, Adjustment.Shift::degreesOfFreedom);
    out.putEach("shift:p.value", shifts, Adjustment.Shift::pValue);
    out.putEach("shift:beyond.chance", shifts, shift -> shift.beyondChance() ? 1 : 0);
  }

  private static void writeCurves(List<TuningCurve> curves, Fields out) {
    out.putTexts("curves:model", curves.stream().map(TuningCurve::model).toList());
    out.putTexts("curves:parameter", curves.stream().map(TuningCurve::parameter).toList());
    out.putEach("curves:points", curves, curve -> curve.values().size());
    out.putEach("curves:chosen", curves, curve -> curve.chosen() + 1);
    out.putEach("tuning:value", each(curves, TuningCurve::values), Double::doubleValue);
    out.putEach("tuning:error", each(curves, TuningCurve::errors), Double::doubleValue);
    out.putEach(
        "tuning:std.error",
        each(
            curves,
            curve ->
                curve.standardErrors().isEmpty()
                    ? Collections.nCopies(curve.values().size(), Double.NaN)
                    : curve.standardErrors()),
        Double::doubleValue);
  }
}
