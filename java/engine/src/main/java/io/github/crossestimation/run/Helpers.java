package io.github.crossestimation.run;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The threads that help a caller with its tasks. One that has finished stays awake for a moment,
 * since a path asks for help many times a millisecond, and waking a thread takes as long as a task.
 */
final class Helpers {
  private static final long NANOSECONDS_AWAKE = 1_000_000;
  private static final ExecutorService POOL = Executors.newCachedThreadPool(Workers::daemon);
  private static final Queue<AtomicReference<Runnable>> INBOXES = new ConcurrentLinkedQueue<>();
  private static final AtomicInteger AWAKE = new AtomicInteger();
  private static final int SPARE_CORES = Workers.cores() - 1;

  /** What an inbox holds before it is given work, and once its thread has stopped looking. */
  private enum Inbox implements Runnable {
    EMPTY,
    CLOSED;

    @Override
    public void run() {}
  }

  private Helpers() {}

  static void start(Runnable work) {
    for (AtomicReference<Runnable> inbox = INBOXES.poll(); inbox != null; inbox = INBOXES.poll()) {
      if (inbox.compareAndSet(Inbox.EMPTY, work)) {
        return;
      }
    }
    POOL.execute(
        () -> {
          for (Runnable next = work; next != Inbox.CLOSED; next = awaitWork()) {
            next.run();
          }
        });
  }

  // Nothing depends on what the scheduler makes of the hint.
  @SuppressWarnings("ThreadPriorityCheck")
  private static Runnable awaitWork() {
    AtomicReference<Runnable> inbox = new AtomicReference<>(Inbox.EMPTY);
    if (AWAKE.incrementAndGet() <= SPARE_CORES) {
      INBOXES.add(inbox);
      long deadline = System.nanoTime() + NANOSECONDS_AWAKE;
      while (inbox.get() == Inbox.EMPTY && System.nanoTime() < deadline) {
        // Any other thread that wants this core, such as the compiler's, gets it.
        Thread.yield();
      }
    }
    AWAKE.decrementAndGet();
    inbox.compareAndSet(Inbox.EMPTY, Inbox.CLOSED);
    return Objects.requireNonNull(inbox.get());
  }
}
