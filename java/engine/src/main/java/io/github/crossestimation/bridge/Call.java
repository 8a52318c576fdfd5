package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.linalg.Kernels;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One call from R: its arguments, its work on a thread that R polls, and its result. R's thread and
 * the worker take turns, handing over through {@link #events} and {@link #answers}.
 */
final class Call {
  /** The states that R sees. */
  private static final String RUNNING = "running";

  private static final String FINISHED = "finished";
  private static final String FAILED = "failed";
  private static final String ASKING = "asking";

  private static final ExecutorService THREADS = Executors.newCachedThreadPool(Workers::daemon);

  final Fields arguments = new Fields();
  final Fields reply = new Fields();
  final List<Column> columns = new ArrayList<>();
  volatile double progress;

  /** The covariates that R's custom learners were last sent. */
  @Nullable Covariates covariatesInR;

  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private final BlockingQueue<double[]> answers = new LinkedBlockingQueue<>();
  private @Nullable Future<?> work;
  private volatile boolean failed;

  /** Runs a step, turning any failure into a reply. Returns false once a step has failed. */
  boolean attempt(Runnable step) {
    try {
      if (!failed) {
        step.run();
      }
    } catch (RuntimeException | Error e) {
      arguments.clear();
      columns.clear();
      reply.clear();
      describe(e);
      failed = true;
    }
    return !failed;
  }

  /** Slight work runs on R's own thread, where it need not wait for another to wake. */
  void start(String job, boolean slight) {
    Runnable body = () -> events.add(attempt(() -> run(job)) ? FINISHED : FAILED);
    if (slight) {
      body.run();
    } else if (!attempt(() -> work = THREADS.submit(body))) {
      events.add(FAILED);
    }
  }

  private KernelUse kernel() {
    return arguments.has("kernel")
        ? KernelUse.named(arguments.text("kernel"))
        : KernelUse.current();
  }

  private void run(String job) {
    KernelUse kernel = kernel();
    if (arguments.has("kernel") && kernel.wish() == KernelUse.Wish.JBLAS) {
      Kernels.requireJblas();
    }
    kernel.over(() -> Jobs.run(job, this));
    reply.put("native", kernel.ran().equals("jblas") ? 1 : 0);
  }

  String await(int milliseconds) throws InterruptedException {
    String event = events.poll(milliseconds, TimeUnit.MILLISECONDS);
    return event == null ? RUNNING : event;
  }

  /** On the worker: lets R read the reply so far as a question, and waits for its answer. */
  double[] ask() {
    events.add(ASKING);
    try {
      double[] answer = answers.take();
      reply.clear();
      return answer;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("R gave no answer.");
    }
  }

  void answer(double[] values) {
    answers.add(values);
  }

  void cancel() {
    if (work != null) {
      work.cancel(true);
    }
  }

  int threads() {
    return arguments.has("threads") ? arguments.integer("threads") : Workers.cores();
  }

  void report(double fraction) {
    progress = fraction;
  }

  private void describe(Throwable failure) {
    if (failure instanceof Heap.TooSmall tooSmall) {
      reply.putText("error", String.valueOf(failure.getMessage()));
      reply.put("heap", (double) tooSmall.suggestedGigabytes());
    } else if (failure instanceof OutOfMemoryError shortage && !Heap.ranOut(shortage)) {
      reply.putText(
          "error",
          "Java could not start a thread or load a class. A limit of this process is too low: raise"
              + " `ulimit -v` or `ulimit -u`, or use fewer threads.");
    } else if (failure instanceof OutOfMemoryError) {
      describe(Heap.exhausted());
    } else if (failure instanceof IllegalArgumentException) {
      reply.putText("error", Wording.inR(String.valueOf(failure.getMessage())));
    } else {
      StackTraceElement[] trace = failure.getStackTrace();
      reply.putText(
          "error",
          "The engine failed, which is a bug in crossEstimation. Please report this: "
              + failure
              + (trace.length > 0 ? " in " + trace[0] : ""));
    }
  }
}
