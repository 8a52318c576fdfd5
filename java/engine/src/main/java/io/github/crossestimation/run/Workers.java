package io.github.crossestimation.run;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the numbered tasks of one call on a bounded number of threads, and carries that call's
 * progress, cancellation and choice of kernel. Tasks write to places of their own, so no result
 * depends on the number of threads. Interrupting the thread that made the call cancels it.
 */
public final class Workers {
  private static final ThreadLocal<@Nullable Batch> BATCH_OF_THREAD = new ThreadLocal<>();

  /** Below about this many arithmetic operations, waking a thread costs more than it saves. */
  private static final double WORTH_A_THREAD = 2e5;

  private final int threads;
  private final @Nullable Thread caller;
  private final AtomicBoolean cancelled;
  private final DoubleConsumer progress;
  private final KernelUse kernel;
  private final boolean repaysJblas;

  private Workers(
      int threads,
      @Nullable Thread caller,
      AtomicBoolean cancelled,
      DoubleConsumer progress,
      KernelUse kernel,
      boolean repaysJblas) {
    this.repaysJblas = repaysJblas;
    this.kernel = kernel;
    this.cancelled = cancelled;
    this.threads = Math.min(threads, Limits.THREADS);
    this.caller = caller;
    this.progress = progress;
  }

  public static Workers of(int threads, DoubleConsumer progress) {
    return new Workers(
        threads, Thread.currentThread(), new AtomicBoolean(), progress, KernelUse.current(), false);
  }

  public static Workers of(int threads) {
    return of(threads, fraction -> {});
  }

  /** For one-time set-up, which a cancelled call must not leave half done. */
  public static Workers uninterruptible(int threads) {
    return new Workers(
        threads, null, new AtomicBoolean(), fraction -> {}, KernelUse.current(), false);
  }

  public static int cores() {
    return Runtime.getRuntime().availableProcessors();
  }

  public static Thread daemon(Runnable body) {
    Thread thread = new Thread(body, "crossEstimation");
    thread.setDaemon(true);
    return thread;
  }

  public KernelUse kernel() {
    return kernel;
  }

  /** Whether the problem at hand is large enough to repay jblas. */
  public boolean repaysJblas() {
    return repaysJblas;
  }

  public Workers repayingJblas(boolean repays) {
    return new Workers(threads, caller, cancelled, progress, kernel, repays);
  }

  public int threads() {
    return threads;
  }

  /** These workers, or the calling thread alone if the work is slight. */
  public Workers forWork(double operations) {
    return operations < WORTH_A_THREAD
        ? new Workers(1, caller, cancelled, progress, kernel, repaysJblas)
        : this;
  }

  /** Workers whose progress fills the given one of several equal stages. */
  public Workers stage(int index, int stages) {
    return reporting(fraction -> progress.accept((index + fraction) / stages));
  }

  /** Workers whose progress begins at one share of the whole, and fills another. */
  public Workers span(double start, double share) {
    return reporting(fraction -> progress.accept(start + share * fraction));
  }

  /** For tasks that run side by side, whose progress would jump back and forth. */
  public Workers silent() {
    return reporting(fraction -> {});
  }

  private Workers reporting(DoubleConsumer listener) {
    return new Workers(threads, caller, cancelled, listener, kernel, repaysJblas);
  }

  public void report(double fraction) {
    progress.accept(fraction);
  }

  public void stopIfCancelled() {
    if (caller != null && (cancelled.get() || caller.isInterrupted())) {
      throw new CancellationException("The computation was interrupted.");
    }
  }

  /** Runs tasks 0 to {@code count - 1}. Inside another parallel task it runs them in place. */
  public void forEach(int count, IntConsumer task) {
    if (threads == 1 || count <= 1 || BATCH_OF_THREAD.get() != null) {
      for (int index = 0; index < count; index++) {
        stopIfCancelled();
        task.accept(index);
      }
      return;
    }
    Batch batch = new Batch(count, task);
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      try {
        Helpers.start(batch);
      } catch (OutOfMemoryError noThread) {
        break; // The threads that did start do all the tasks.
      }
    }
    batch.run();
    batch.await();
  }

  /** Lets work use all its threads even inside a task, for when the other tasks wait on it. */
  public static void outsideTask(Runnable work) {
    Batch batch = BATCH_OF_THREAD.get();
    BATCH_OF_THREAD.set(null);
    try {
      work.run();
    } finally {
      BATCH_OF_THREAD.set(batch);
    }
  }

  /** Work on the indices from {@code from} up to but not including {@code to}. */
  public interface RangeTask {
    void run(int from, int to);
  }

  public void forRanges(int count, int rangeLength, RangeTask task) {
    int ranges = (count + rangeLength - 1) / rangeLength;
    forEach(ranges, r -> task.run(r * rangeLength, Math.min(count, (r + 1) * rangeLength)));
  }

  private final class Batch implements Runnable {
    private static final int SPINS_BEFORE_SLEEP = 5_000;

    private final int count;
    private final IntConsumer task;
    private final AtomicInteger next = new AtomicInteger();
    private final Semaphore finished = new Semaphore(0);
    private volatile @Nullable Throwable failure;
    private int failedIndex = Integer.MAX_VALUE;

    Batch(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
    }

    @Override
    public void run() {
      BATCH_OF_THREAD.set(this);
      for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
        try {
          if (failure == null) {
            stopIfCancelled();
            task.accept(index);
          }
        } catch (RuntimeException | Error e) {
          fail(index, e);
        } finally {
          finished.release();
        }
      }
      BATCH_OF_THREAD.set(null);
    }

    private synchronized void fail(int index, Throwable cause) {
      if (index < failedIndex) {
        failedIndex = index;
        failure = cause;
      }
    }

    void await() {
      for (int spin = 0; spin < SPINS_BEFORE_SLEEP && finished.availablePermits() < count; spin++) {
        Thread.onSpinWait();
      }
      try {
        finished.acquire(count);
      } catch (InterruptedException e) {
        // Waiting clears the interrupt flag, so the helpers are told apart from it.
        cancelled.set(true);
        finished.acquireUninterruptibly(count);
        Thread.currentThread().interrupt();
      }
      Throwable cause = failure;
      if (cause instanceof RuntimeException exception) {
        throw exception;
      }
      if (cause instanceof Error error) {
        throw error;
      }
    }
  }
}
