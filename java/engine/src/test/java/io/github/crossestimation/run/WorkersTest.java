package io.github.crossestimation.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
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

  @Test
  void workInsideATaskHasOneThreadUnlessItStepsOutside() {
    Workers workers = Workers.of(2);
    Set<Thread> outside = ConcurrentHashMap.newKeySet();
    Set<Thread> inside = ConcurrentHashMap.newKeySet();
    workers.forEach(
        2,
        task -> {
          if (task == 0) {
            Workers.outsideTask(() -> workers.forEach(2, unused -> meetAnother(outside, 10_000)));
            workers.forEach(2, unused -> meetAnother(inside, 20));
          }
        });
    assertEquals(2, outside.size());
    assertEquals(1, inside.size());
  }

  private static void meetAnother(Set<Thread> threads, long mostMillis) {
    threads.add(Thread.currentThread());
    long deadline = System.nanoTime() + mostMillis * 1_000_000;
    while (threads.size() < 2 && System.nanoTime() < deadline) {
      Thread.onSpinWait();
    }
  }
}
