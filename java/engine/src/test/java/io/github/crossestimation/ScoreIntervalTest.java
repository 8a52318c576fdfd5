package io.github.crossestimation;

import static io.github.crossestimation.SmallTrials.PLAIN;
import static io.github.crossestimation.SmallTrials.Z;
import static io.github.crossestimation.SmallTrials.counted;
import static io.github.crossestimation.SmallTrials.effect;
import static io.github.crossestimation.SmallTrials.labels;
import static io.github.crossestimation.SmallTrials.last;
import static io.github.crossestimation.SmallTrials.limits;
import static io.github.crossestimation.SmallTrials.root;
import static io.github.crossestimation.SmallTrials.study;
import static io.github.crossestimation.SmallTrials.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.learn.LeastSquares;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The score intervals of rates, against published values and the likelihood written plainly. */
class ScoreIntervalTest {
  private static final List<Contrast> CONTRASTS =
      List.of(Contrast.DIFFERENCE, Contrast.RATIO, Contrast.ODDS_RATIO);

  private static Effect by(Contrast contrast, Study study) {
    return effect(PLAIN.withContrast(contrast), study);
  }

  /** From the pairs with no event, one in the control alone, in the treated alone, and in both. */
  private static Study paired(int... table) {
    int[] kinds =
        IntStream.range(0, 4).flatMap(k -> IntStream.range(0, table[k]).map(i -> k)).toArray();
    int rows = 2 * kinds.length;
    return study(rows, row -> row % 2)
        .withBlocks(labels(rows, row -> row / 2))
        .withOutcome(Outcome.of("y", values(rows, row -> (kinds[row / 2] >> (row % 2)) & 1)));
  }

  /** Table II of Newcombe (1998), Statistics in Medicine 17, 873-890. */
  @Test
  void differencesAreThosePublished() {
    assertArrayEquals(new double[] {0.0528, 0.3382}, limits(effect(counted(48, 80, 56, 70))), 5e-5);
    assertArrayEquals(new double[] {0.1700, 0.8406}, limits(effect(counted(3, 10, 9, 10))), 5e-5);
    assertArrayEquals(new double[] {-0.1658, 0.2844}, limits(effect(counted(0, 20, 0, 10))), 5e-5);
  }

  @Test
  void atEachLimitOfARatioPearsonsStatisticIsCritical() {
    int[][] cases = {{12, 500, 0, 500}, {95, 100, 30, 30}, {0, 40, 3, 25}, {48, 80, 56, 70}};
    for (int[] counts : cases) {
      for (Contrast contrast : CONTRASTS.subList(1, 3)) {
        Effect found = by(contrast, counted(counts));
        assertEquals(effect(counted(counts)).pValue(), found.pValue(), 1e-6);
        for (double limit : limits(found)) {
          if (limit != found.estimate()) {
            assertEquals(Z * Z, pearson(counts, limit, contrast == Contrast.ODDS_RATIO), 1e-4);
          }
        }
      }
    }
    Effect none = by(Contrast.RATIO, counted(cases[0]));
    assertEquals(List.of(0.0, 0.0), List.of(none.estimate(), none.low()));
  }

  /** At the likeliest rates that have a ratio, with Miettinen and Nurminen's factor. */
  private static double pearson(int[] counts, double ratio, boolean ofOdds) {
    DoubleUnaryOperator other = p -> ratio * p / (ofOdds ? 1 - p + ratio * p : 1);
    DoubleUnaryOperator slope =
        p -> {
          double q = other.applyAsDouble(p);
          return (counts[0] - counts[1] * p) / (ofOdds ? 1 : 1 - p)
              + (counts[2] - counts[3] * q) / (ofOdds ? 1 : 1 - q);
        };
    double p = root(slope, 0, ofOdds ? 1 : Math.min(1, 1 / ratio));
    double[] fitted = {p, other.applyAsDouble(p)};
    double sum = 0;
    for (int arm = 0; arm < 2; arm++) {
      double expected = counts[2 * arm + 1] * fitted[arm];
      sum += Math.pow(counts[2 * arm] - expected, 2) / (expected * (1 - fitted[arm]));
    }
    return sum * (1 - 1.0 / (counts[1] + counts[3]));
  }

  @Test
  void pairsGetTangosIntervalAndMcNemarsTestForEveryContrast() {
    for (int[] table : new int[][] {{50, 1, 0, 49}, {8, 3, 14, 25}, {2, 9, 7, 1}, {30, 0, 0, 4}}) {
      double pairs = Arrays.stream(table).sum();
      double gained = table[2] - table[1];
      for (double limit : limits(effect(paired(table)))) {
        // Tango (1998), equations 24 to 26.
        double b = -table[1] - table[2] + (2 * pairs - gained) * limit;
        double q =
            (Math.sqrt(b * b + 8 * pairs * table[1] * limit * (1 - limit)) - b) / (4 * pairs);
        double variance = pairs * (2 * q + limit * (1 - limit));
        assertEquals(Z * Z, Math.pow(gained - pairs * limit, 2) / variance, 1e-6);
      }
      for (Contrast contrast : CONTRASTS) {
        double mcNemar = gained / Math.sqrt(Math.max(1, table[1] + table[2]));
        assertEquals(mcNemar, by(contrast, paired(table)).statistic(), 1e-6);
      }
    }
  }

  @Test
  void bothLimitsRiseWithEachAddedEvent() {
    List<IntFunction<Study>> trials =
        List.of(
            k -> counted(100, 2000, k, 24),
            k -> counted(1, 15, k, 24),
            k -> counted(28, 29, k, 24),
            k -> paired(24 - k, 2, k, 0),
            k -> paired(3, 24 - k, 0, k),
            k -> counted(6, 24, k, 24).withBlocks(labels(48, row -> row % 3)));
    for (IntFunction<Study> trial : trials) {
      for (Contrast contrast : CONTRASTS) {
        Effect before = by(contrast, trial.apply(0));
        for (int k = 1; k <= 24; k++) {
          Effect after = by(contrast, trial.apply(k));
          assertTrue(
              after.low() > before.low() && after.high() >= before.high(), after + " at " + k);
          before = after;
        }
      }
    }
  }

  /** An arm in which none of 200 changes may hide as many changes as one with no events. */
  @Test
  void aBaselineThatFewLeaveIsNoProofThatNoneWould() {
    double[] baseline = values(400, row -> (row >> 1) % 2);
    Study study =
        Study.of(Covariates.ofColumns(new double[][] {baseline}), labels(400, row -> row % 2))
            .withOutcome(
                Outcome.of("y", values(400, row -> row == 1 || row == 0 ? 1 : baseline[row])));
    Effect found = effect(PLAIN.withLearner(LeastSquares.separate()), study);
    assertArrayEquals(limits(effect(counted(1, 200, 1, 200))), limits(found), 1e-3);
  }

  @Test
  void waldsIntervalIsThereForTheAsking() {
    EffectTable table = PLAIN.withInterval(Interval.WALD).analyse(counted(3, 10, 7, 10)).effects();
    // The last factor is Student's quantile on 18 degrees of freedom.
    assertEquals(0.4 + Math.sqrt(2 * 0.21 / 9) * 2.10092204024, last(table).high(), 1e-9);
    assertEquals("wald", table.method(0));
    assertEquals("score", PLAIN.analyse(counted(3, 10, 7, 10)).effects().method(0));
  }

  @Test
  void armsHaveARatioAndAJointTestWhereTheControlHasNoEvents() {
    Findings found = PLAIN.withContrast(Contrast.RATIO).analyse(counted(0, 50, 4, 50, 8, 50));
    Effect pair = last(found.compareArms());
    assertEquals(2, pair.estimate(), 1e-12);
    assertEquals(by(Contrast.RATIO, counted(4, 50, 8, 50)).low(), pair.low(), 2e-3);
    double pearson = (16 + 0 + 16) / (4 * 0.92);
    assertEquals(pearson * 149 / 150 / 2, found.tests().get(0).statistic(), 1e-6);
  }
}
