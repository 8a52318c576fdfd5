package io.github.crossestimation.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void aTaskFailureReachesTheCaller() {
    IllegalStateException failure =
        assertThrows(
            IllegalStateException.class,
            () ->
                Workers.of(4)
                    .forEach(
                        50,
                        task -> {
                          if (task == 7) {
                            throw new IllegalStateException("seven");
                          }
                        }));
    assertEquals("seven", failure.getMessage());
  }

  @Test
  void interruptingTheCallerStopsEveryThread() {
    Thread caller = Thread.currentThread();
    Workers workers = Workers.of(3);
    assertThrows(
        CancellationException.class,
        () ->
            workers.forEach(
                3,
                task -> {
                  caller.interrupt();
                  while (true) {
                    workers.stopIfCancelled();
                  }
                }));
    assertTrue(Thread.interrupted());
  }
}
