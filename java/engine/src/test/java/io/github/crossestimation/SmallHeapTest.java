package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.learn.CrossFitted;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A heap that runs out in the middle of the work, on any thread. */
class SmallHeapTest {
  private static void estimate(CrossFitted.Regression regression) {
    Random random = new Random(1);
    Covariates covariates = Covariates.none(100).withNumbers("x", random.doubles(100).toArray());
    CrossEstimation.withDefaults()
        .withLearner(CrossFitted.of(regression))
        .estimate(
            Experiment.of(
                covariates, random.doubles(100).toArray(), random.ints(100, 0, 2).toArray()));
  }

  @Test
  void isRefusedWithTheOptionThatGivesMore() {
    IllegalArgumentException refusal =
        assertThrows(
            IllegalArgumentException.class,
            () -> estimate((x, y, newX) -> new double[Integer.MAX_VALUE]));
    assertTrue(refusal.toString().matches(".*The work did not fit the Java heap.*-Xmx[0-9]+g[.]"));
    assertTrue(refusal.getCause() instanceof OutOfMemoryError);
  }

  @Test
  void isNotBlamedForAThreadThatCannotStart() {
    OutOfMemoryError noThread = new OutOfMemoryError("unable to create native thread");
    assertSame(
        noThread,
        assertThrows(
            OutOfMemoryError.class,
            () ->
                estimate(
                    (x, y, newX) -> {
                      throw noThread;
                    })));
  }
}
