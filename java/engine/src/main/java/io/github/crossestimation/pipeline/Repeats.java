package io.github.crossestimation.pipeline;

import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.RowValues;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.InfluentialRow;
import io.github.crossestimation.learn.TuningCurve;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.BalanceTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Collects one outcome's repeats. It keeps their means, and only sums of what their fits show. */
final class Repeats {
  private final Analysis analysis;
  private final Map<Integer, List<Repeat.Means>> slices = new HashMap<>();
  private final Map<Integer, Inestimable> refusals = new HashMap<>();
  private final List<List<BalanceTest>> shifts = new ArrayList<>();
  private final double[] explained;
  private final double[] importance;

  /** By its place, each member's figures in the repeats that it took part in. */
  private final Map<Integer, List<Adjustment.Member>> members = new TreeMap<>();

  private final List<FittedRows> rows = new ArrayList<>();
  private List<TuningCurve> tuning = List.of();

  /** The influential row of the repeat with the most variance. */
  private InfluentialRow influentialRow = InfluentialRow.NONE;

  private double mostVariance;

  private Repeats(Analysis analysis) {
    this.analysis = analysis;
    explained = new double[analysis.trial().arms().size()];
    importance = new double[analysis.trial().balance().covariates().size()];
  }

  /** Where no learner is planned, a model of missing outcomes may still give means of its own. */
  static Repeats start(Baseline baseline, FitPlan plan, Source source) {
    Repeats repeats = new Repeats(baseline.analysis());
    Fit unlearnt =
        plan.repeats() == 0 && baseline.isAdjustable() ? source.withoutLearner(plan) : null;
    if (unlearnt != null) {
      repeats.add(Repeat.measure(baseline, plan, unlearnt));
    } else if (plan.repeats() == 0 && baseline.analysis().options().keepsRows()) {
      repeats.rows.add(source.unadjustedRows());
    }
    return repeats;
  }

  void add(Repeat repeat) {
    repeat
        .slices()
        .forEach(
            (slice, means) -> slices.computeIfAbsent(slice, key -> new ArrayList<>()).add(means));
    repeat.refusals().forEach((slice, cause) -> refusals.put(slice, analysis.giveUp(slice, cause)));
    if (repeat.rows() != null) {
      rows.add(repeat.rows());
    }
    Learning learning = repeat.learning();
    if (learning != null) {
      add(learning);
    }
  }

  private void add(Learning learning) {
    Diagnostics diagnostics = learning.diagnostics();
    if (shifts.isEmpty()) {
      tuning = diagnostics.curves();
      // Only the first repeat's doubts are told, since each would give counts of its own.
      analysis.notes().addAll(learning.doubts());
    }
    shifts.add(learning.shifts());
    if (learning.variance() > mostVariance) {
      mostVariance = learning.variance();
      influentialRow = learning.influentialRow();
    }
    Vectors.add(explained, 1, learning.explained(), 0, explained.length);
    Vectors.add(importance, 1, diagnostics.importanceShares(), 0, diagnostics.importance().length);
    diagnostics.notes().forEach(analysis.notes()::note);
    diagnostics.warnings().forEach(analysis.notes()::warn);
    learning
        .members()
        .forEach((place, own) -> members.computeIfAbsent(place, key -> new ArrayList<>()).add(own));
  }

  /** The values of each row in each repeat; empty unless they were asked for. */
  List<RowValues> rowValues(SliceResult whole) {
    return FittedRows.describe(rows, whole, analysis);
  }

  /** A slice's means in each repeat; empty if it stays unadjusted. */
  List<Repeat.Means> of(int slice) {
    return slices.getOrDefault(slice, List.of());
  }

  /** Adds something to each of a slice's means, in every repeat. */
  void move(int slice, double[] byEntry) {
    of(slice)
        .replaceAll(
            own ->
                new Repeat.Means(own.joint().moved(byEntry), own.estimand(), own.besideMissing()));
  }

  /** Why a subgroup could not be measured, or null. */
  @Nullable Inestimable refusal(int slice) {
    return refusals.get(slice);
  }

  /** The tests of the predictions' shift, by repeat and then by effect. */
  List<List<BalanceTest>> shifts() {
    return shifts;
  }

  /** The number of fits, or 1 if there was none. */
  int count() {
    return Math.max(1, shifts.size());
  }

  double[] meanExplained() {
    return Arrays.stream(explained).map(sum -> sum / count()).toArray();
  }

  /** Each covariate's importance, on any scale. */
  double[] importance() {
    return importance;
  }

  List<TuningCurve> tuning() {
    return List.copyOf(tuning);
  }

  InfluentialRow influentialRow() {
    return influentialRow;
  }

  List<Adjustment.Member> meanMembers() {
    return members.values().stream()
        .map(
            same ->
                new Adjustment.Member(
                    same.get(0).learner(),
                    same.stream().mapToDouble(Adjustment.Member::weight).sum() / count(),
                    same.stream().mapToDouble(Adjustment.Member::varianceRatio).sum()
                        / same.size()))
        .toList();
  }
}
