package io.github.crossestimation.pipeline;

import io.github.crossestimation.infer.ArmEffects;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.JointEffects;
import io.github.crossestimation.infer.RowValues;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.CrossCovariance;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Overlaps;
import io.github.crossestimation.trial.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** Puts the results of all outcomes and subgroups under one covariance. */
final class Joining {
  /** Among so few, visiting every pair costs less than finding those that overlap. */
  private static final int FEW_SUBGROUPS = 10;

  private Joining() {}

  /** The results are by outcome, and then by slice. Some outcome must have an estimate. */
  static Findings join(
      Input input, List<List<SliceResult>> byOutcome, List<RowValues> rowValues, Workers workers) {
    if (byOutcome.stream().allMatch(slices -> slices.get(Slice.WHOLE).refusal() != null)) {
      Inestimable first = byOutcome.get(0).get(Slice.WHOLE).refusal();
      throw Notes.about(input.outcomes().get(0), Objects.requireNonNull(first));
    }
    List<SliceResult> results = byOutcome.stream().flatMap(List::stream).toList();
    List<String> arms =
        results.get(0).result().estimate().arms().stream().map(Estimate.Arm::label).toList();
    int[] starts = new int[results.size() + 1];
    for (int k = 0; k < results.size(); k++) {
      starts[k + 1] = starts[k] + results.get(k).covariance().length;
    }
    double[][] ofMeans = covariance(results, starts, workers);
    List<Estimate> wholes = new ArrayList<>();
    List<String> outcomes = new ArrayList<>();
    for (SliceResult result : results) {
      if (result.effects().group().variable().isEmpty()) {
        wholes.add(result.result().estimate());
        outcomes.add(result.result().outcome());
      }
    }
    return new Findings(
            results.stream().map(SliceResult::result).toList(),
            results.stream().map(SliceResult::facts).toList(),
            new JointEffects(
                arms,
                input.factors(),
                results.stream().map(SliceResult::effects).toList(),
                along(results, SliceResult::ofEffects, arms.size() - 1, starts, ofMeans)),
            along(results, SliceResult::ofArms, arms.size(), starts, ofMeans),
            input.size(),
            Notes.gather(outcomes, wholes.stream().map(Estimate::notes).toList()),
            Notes.gather(outcomes, wholes.stream().map(Estimate::warnings).toList()),
            rowValues)
        .withRemarks(input.notes().notes(), input.notes().warnings());
  }

  /** The covariance of all the means. An extra row of NaN stands for effects with no estimate. */
  private static double[][] covariance(List<SliceResult> results, int[] starts, Workers workers) {
    int size = starts[results.size()] + 1;
    Heap.require(80.0 * size * size, "The covariance of " + size + " means");
    double[][] covariance = new double[size][size];
    BiPredicate<Integer, Integer> mayCovary = mayCovary(results);
    workers.forEach(
        results.size(),
        k -> {
          SliceResult own = results.get(k);
          for (int j = 0; j <= k && !own.repeats().isEmpty(); j++) {
            SliceResult other = results.get(j);
            if (!other.repeats().isEmpty() && mayCovary.test(k, j)) {
              double[][] block =
                  j == k
                      ? own.covariance()
                      : CrossCovariance.of(
                          own.repeats(),
                          other.repeats(),
                          own.result().subgroup().equals(other.result().subgroup()));
              for (int entry = 0; entry < block.length; entry++) {
                System.arraycopy(
                    block[entry], 0, covariance[starts[k] + entry], starts[j], block[entry].length);
              }
            }
          }
        });
    Arrays.fill(covariance[size - 1], Double.NaN);
    Vectors.mirror(covariance);
    return covariance;
  }

  /** Whether two results may have units in common, as any has with one of the whole trial. */
  private static BiPredicate<Integer, Integer> mayCovary(List<SliceResult> results) {
    Map<String, Integer> places = new HashMap<>();
    List<List<JointMeans>> bySubgroup = new ArrayList<>();
    int[] placeOf = new int[results.size()];
    for (int k = 0; k < placeOf.length; k++) {
      ArmEffects.Group group = results.get(k).effects().group();
      placeOf[k] =
          group.variable().isEmpty()
              ? -1
              : places.computeIfAbsent(group.subgroup(), unused -> places.size());
      if (placeOf[k] == bySubgroup.size()) {
        bySubgroup.add(new ArrayList<>());
      }
      if (placeOf[k] >= 0) {
        bySubgroup.get(placeOf[k]).addAll(results.get(k).repeats());
      }
    }
    if (bySubgroup.size() <= FEW_SUBGROUPS) {
      return (one, other) -> true;
    }
    List<BitSet> overlaps = Overlaps.of(bySubgroup);
    return (one, other) ->
        placeOf[one] < 0 || placeOf[other] < 0 || overlaps.get(placeOf[one]).get(placeOf[other]);
  }

  /** The covariance of a number of functions of each result's means. */
  private static double[][] along(
      List<SliceResult> results,
      Function<SliceResult, List<Gradient>> functions,
      int count,
      int[] starts,
      double[][] ofMeans) {
    Gradient unknown = new Gradient(new int[] {ofMeans.length - 1}, new double[] {1});
    List<Gradient> all = new ArrayList<>();
    for (int k = 0; k < results.size(); k++) {
      List<Gradient> own = functions.apply(results.get(k));
      for (int j = 0; j < count; j++) {
        all.add(own.isEmpty() ? unknown : own.get(j).shifted(starts[k]));
      }
    }
    return Gradient.covariance(all, ofMeans);
  }
}
