package io.github.crossestimation.pipeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Curve;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.CrossFitted;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LeastSquares;
import io.github.crossestimation.learn.Stack;
import io.github.crossestimation.linalg.Isotonic;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MonotoneCurvesTest {
  private static final double[] HORIZONS =
      IntStream.rangeClosed(1, 60).mapToDouble(k -> k / 10.0).toArray();

  private static double[] anyEvent(StoredTrial trial) {
    return Arrays.stream(trial.column("cause")).map(Math::signum).toArray();
  }

  @Test
  void withoutCovariatesTheCurveAndThoseAtRiskAreSurvfits() {
    StoredTrial trial = StoredTrial.of("three arms");
    Findings found =
        StoredTrial.PLAIN.analyse(
            trial
                .study()
                .withCurve(
                    Curve.survival(
                        "alive", trial.column("time"), anyEvent(trial), new double[] {1, 3, 6})));
    assertEquals("alive.3", found.results().get(1).outcome());
    Expected expected = Expected.from("derived");
    expected.check(
        "curve",
        found.results().stream()
            .flatMap(own -> own.estimate().arms().stream())
            .mapToDouble(Estimate.Arm::mean));
    expected.check(
        "at risk",
        IntStream.range(0, 3)
            .boxed()
            .flatMap(k -> found.atRisk(k).stream())
            .mapToDouble(Long::doubleValue));
  }

  static Stream<Arguments> analyses() {
    return Stream.of("three arms", "weighted blocks", "clusters", "pairs", "pooled blocks")
        .flatMap(
            design ->
                Stream.of(Learner.none(), LeastSquares.separate(), Stack.automatic())
                    .flatMap(
                        learner ->
                            Stream.of(
                                Arguments.of(design, learner, false),
                                Arguments.of(design, learner, true))));
  }

  @ParameterizedTest
  @MethodSource("analyses")
  void eachArmsCurveIsMonotoneAndWithinZeroAndOne(String design, Learner learner, boolean rises) {
    StoredTrial trial = StoredTrial.of(design);
    double[] time = trial.column("time");
    Curve curve =
        rises
            ? Curve.incidence("c", time, trial.column("cause"), HORIZONS, 1)
            : Curve.survival("c", time, anyEvent(trial), HORIZONS);
    List<Findings.Result> results =
        StoredTrial.PLAIN
            .withLearner(learner)
            .withRepeats(2)
            .analyse(trial.study(trial.allCovariates()).withCurve(curve))
            .results();
    for (int arm = 0; arm < results.get(0).estimate().arms().size(); arm++) {
      double before = 0;
      for (Findings.Result result : results) {
        double value = result.estimate().arms().get(arm).mean();
        double risk = rises ? value : 1 - value;
        assertTrue(
            before - 1e-12 <= risk && risk <= 1 + 1e-12,
            result.outcome() + ": " + risk + " after " + before);
        before = risk;
      }
    }
  }

  @Test
  void aLearnerThatIsNotLinearIsFittedOnceForAllTheHorizons() {
    StoredTrial trial = StoredTrial.of("simple");
    AtomicInteger fits = new AtomicInteger();
    Learner counting =
        CrossFitted.of(
            (x, y, newX) -> {
              fits.incrementAndGet();
              return Arrays.stream(newX).mapToDouble(row -> row[0] / 10).toArray();
            });
    StoredTrial.PLAIN
        .withLearner(counting)
        .withFolds(trial.folds())
        .analyse(
            trial
                .study()
                .withCurve(Curve.survival("c", trial.column("time"), anyEvent(trial), HORIZONS)));
    assertEquals(2 * 3, fits.get());
  }

  @Test
  void violatorsArePooled() {
    assertArrayEquals(
        new double[] {1, 3, 3, 3, 6, 6}, Isotonic.rising(new double[] {1, 4, 5, 0, 7, 5}), 1e-12);
  }

  @Test
  void horizonsMustRise() {
    Expected.assertRefused(
        "2 follows 3",
        () -> Curve.survival("c", new double[1], new double[1], new double[] {3, 2}));
  }
}
