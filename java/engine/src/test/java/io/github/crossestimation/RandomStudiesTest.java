package io.github.crossestimation;

import static io.github.crossestimation.SmallTrials.labels;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Comparison;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.JointEffects;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What must hold of every analysis, on thousands of small trials that combine the features. */
class RandomStudiesTest {
  private static final int TRIALS = Integer.getInteger("trials", 3000);

  private final List<String> faults = new ArrayList<>();
  private RandomStudy trial = new RandomStudy(0);
  private int analysed;

  @Test
  void everyTrialIsRefusedByNameOrGetsCoherentFigures() {
    for (int seed = 1; seed <= TRIALS; seed++) {
      trial = new RandomStudy(seed);
      try {
        check();
      } catch (RuntimeException e) {
        // A library's own complaint of an argument is no refusal of ours.
        boolean ours = e.getStackTrace()[0].getClassName().startsWith("io.github.crossestimation");
        require(
            e instanceof IllegalArgumentException && ours,
            () -> e + " " + Arrays.asList(e.getStackTrace()).subList(0, 6));
      }
    }
    assertTrue(faults.isEmpty(), faults.size() + " faults:\n" + String.join("\n", faults));
    assertTrue(analysed > TRIALS / 2, analysed + " were analysed");
  }

  private void require(boolean holds, Supplier<String> fault) {
    if (!holds) {
      faults.add(trial + ": " + fault.get());
    }
  }

  private void check() {
    Study study = trial.build(PlainArrays.indices(trial.rows));
    Findings found = trial.estimator.analyse(study);
    JointEffects joint = found.joint();
    analysed++;
    checkTables(
        found.effects(), joint.compare(Comparison.usual(joint.arms(), joint.factors()), 0.8));
    found.tests().forEach(test -> require(!(Math.abs(test.pValue() - 0.5) > 0.5), test::toString));
    for (Findings.Result result : found.results()) {
      for (Estimate.Arm arm : result.estimate().arms()) {
        boolean outside = trial.isRate() && Math.abs(arm.mean() - 0.5) > 0.5 + 1e-9;
        require(!outside || found.notes().toString().contains("outside its range"), arm::toString);
      }
    }
    if (!trial.adjusted) {
      Study reversed = trial.build(labels(trial.rows, row -> trial.rows - 1 - row));
      checkSame(found.effects(), trial.estimator.analyse(reversed).effects());
    }
    Findings reopened = Findings.fromBytes(found.toBytes());
    require(reopened.results().equals(found.results()), () -> "results change when saved");
    require(
        areAlike(reopened.effects().rows(), found.effects().rows()),
        () -> "effects change when saved");
    require(areAlike(reopened.tests(), found.tests()), () -> "tests change when saved");
    require(reopened.toString().equals(found.toString()), () -> "the print changes when saved");
    if (joint.arms().size() > 2) {
      checkTables(found.compareArms(), joint.compare(Comparison.pairwise(joint.arms()), 0.8));
      require(
          areAlike(reopened.compareArms().rows(), found.compareArms().rows()),
          () -> "comparisons change when saved");
    }
  }

  /** A quantile's lag is stored as an exponential, which may cost its last bit. */
  private static boolean areAlike(List<? extends Record> one, List<? extends Record> other) {
    String[] first = one.toString().split("[=,\\]]", -1);
    String[] second = other.toString().split("[=,\\]]", -1);
    return first.length == second.length
        && IntStream.range(0, first.length)
            .allMatch(
                k ->
                    first[k].equals(second[k])
                        || Math.abs(
                                Double.parseDouble(first[k]) / Double.parseDouble(second[k]) - 1)
                            < 1e-12);
  }

  private void checkTables(EffectTable wide, EffectTable narrow) {
    for (int k = 0; k < wide.rows().size(); k++) {
      Effect outer = wide.rows().get(k).effect();
      Effect inner = narrow.rows().get(k).effect();
      double noEffect = wide.scale(wide.rows().get(k).outcome()).noEffect();
      checkTest(outer, noEffect, 0.05);
      checkTest(inner, noEffect, 0.2);
      require(
          !(inner.low() < outer.low() - 1e-9 || inner.high() > outer.high() + 1e-9),
          () -> outer + " does not hold " + inner);
    }
  }

  private void checkTest(Effect effect, double none, double size) {
    boolean excludes = effect.low() > none || effect.high() < none;
    // Where Fieller's set is two rays, the interval that holds it is the whole line.
    boolean rays = trial.isOnCompliers() && Double.isInfinite(effect.low());
    require(
        Double.isNaN(effect.low()) || rays || excludes == (effect.pValue() < size),
        () -> "at odds at " + size + ": " + effect);
    double error = effect.standardError() / (none == 1 ? effect.estimate() : 1);
    require(
        !(effect.pValue() < 1
            && (effect.high() - effect.low()) < 1e-9
            && error > 0
            && error < 1e-9),
        () -> "tests rounding: " + effect);
  }

  private void checkSame(EffectTable one, EffectTable other) {
    for (int k = 0; k < one.rows().size(); k++) {
      Effect a = one.rows().get(k).effect();
      Effect b = other.rows().get(k).effect();
      double[] first = {a.estimate(), a.standardError(), a.pValue(), a.low(), a.high()};
      double[] second = {b.estimate(), b.standardError(), b.pValue(), b.low(), b.high()};
      require(
          IntStream.range(0, first.length)
              .allMatch(
                  j ->
                      Double.compare(first[j], second[j]) == 0
                          || Math.abs(first[j] - second[j]) <= 1e-5 * (1 + Math.abs(first[j]))),
          () -> a + " is reversed to " + b);
    }
  }
}
