package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.linalg.Kernels;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * The one object that R talks to. Calls nest, since a custom learner may itself use the package.
 * rJava sends a vector of length one as a scalar, hence the pairs of overloads.
 */
public final class Session {
  private final Deque<Call> calls = new ArrayDeque<>();

  /** R has much to do before its first call arrives, so another core gets ready for it. */
  public Session() {
    Kernels.expectBlasOfR();
    new Preparation().start();
  }

  /** Loads the native library, and says whether {@link #addMatrixAt} may be called. */
  public boolean readsMemory() {
    return RMemory.load();
  }

  /** Opens a call inside {@code depth} others, closing any that an interrupt left open. */
  public void begin(int depth) {
    end(depth);
    calls.push(new Call());
  }

  /** Opens a call that has already failed for want of heap, so that its reply says so. */
  public void beginExhausted(int depth) {
    begin(depth);
    call()
        .attempt(
            () -> {
              throw new OutOfMemoryError();
            });
  }

  /** Closes all but the outermost {@code depth} calls, and stops their work. */
  public void end(int depth) {
    while (calls.size() > depth) {
      calls.pop().cancel();
    }
  }

  public void putNumbers(String[] names, double[] values) {
    for (int k = 0; k < names.length; k++) {
      put(names[k], values[k]);
    }
  }

  public void put(String name, double[] values) {
    call().arguments.put(name, values);
  }

  public void put(String name, double value) {
    call().arguments.put(name, value);
  }

  public void put(String name, int[] values) {
    call().arguments.put(name, values);
  }

  public void put(String name, int value) {
    put(name, new int[] {value});
  }

  public void putTexts(String name, byte[] packed) {
    Call call = call();
    call.attempt(() -> call.arguments.put(name, new PackedTexts(packed)));
  }

  public void put(String name, byte[] values) {
    call().arguments.put(name, values);
  }

  /**
   * Whether the call would fit the heap, and the memory that the process may use beside R's own
   * copy of the data. If not, running it reports why.
   */
  public boolean reserve(
      double rows, double columns, double storedValues, double otherBytes, double memory) {
    // Only with many more rows than columns does a linear fit get by without a second copy.
    double copies = rows >= 10 * columns && storedValues >= rows * columns ? 1.2 : 2.4;
    double bytes = 8 * storedValues * copies + (columns > 0 ? 100 : 40) * rows + otherBytes;
    String what = "A problem of " + (long) rows + " rows and " + (long) columns + " columns";
    return call()
        .attempt(
            () -> {
              if (bytes + 8 * storedValues > memory) {
                throw new IllegalArgumentException(
                    what
                        + " needs about "
                        + Math.round((bytes + 8 * storedValues) / 1e6)
                        + " MB with R's own copy, but this process may use only "
                        + Math.round(memory / 1e6)
                        + " MB. Ask for more memory, or summarise the rows in chunks with"
                        + " trial_moments().");
              }
              Heap.require(bytes, what);
            });
  }

  /** Adds columns of numbers, stored one after another. */
  public void addNumbers(double[] values, int rows) {
    Call call = call();
    call.attempt(
        () -> {
          for (int from = 0; from < values.length; from += rows) {
            call.columns.add(
                new Column.Dense(
                    rows == values.length
                        ? values
                        : Arrays.copyOfRange(values, from, from + rows)));
          }
        });
  }

  public void addNumbers(double value, int rows) {
    addNumbers(new double[] {value}, rows);
  }

  /** Adds the columns of the matrix at an address in R's memory. */
  public void addMatrixAt(byte[] address, int rows, int columns) {
    Call call = call();
    call.attempt(
        () ->
            call.columns.addAll(
                RMemory.columns(address, rows, columns, Workers.of(call.threads()))));
  }

  /** Adds the column of categories that was put under a name. */
  public void addCategories(String name) {
    Call call = call();
    call.attempt(() -> call.columns.add(call.arguments.categories(name)));
  }

  /** Adds the compressed columns that were put under a name. */
  public void addSparse(String name, int rows) {
    Call call = call();
    Fields in = call.arguments;
    call.attempt(
        () ->
            call.columns.addAll(
                Covariates.compressedColumns(
                    rows,
                    in.integers(name + ".starts"),
                    in.integers(name + ".rows"),
                    in.numbers(name + ".values"))));
  }

  /** How many folds R is to draw for ate.glmnet; below 2, none. */
  public int defaultFolds(int smallerArm) {
    return FoldDealer.defaultCount(smallerArm);
  }

  /** Starts the work, and waits as {@link #await} does. */
  public String run(String job, boolean slight, int milliseconds) throws InterruptedException {
    call().start(job, slight);
    return await(milliseconds);
  }

  /** Returns the call's state as soon as it changes, or when the time is up. */
  public String await(int milliseconds) throws InterruptedException {
    return call().await(milliseconds);
  }

  public double progress() {
    return call().progress;
  }

  public void answer(double[] values) {
    call().answer(values);
  }

  public void answer(double value) {
    answer(new double[] {value});
  }

  public String fields() {
    return call().reply.typedNames();
  }

  /** All at once, since each array costs R a slow call. */
  public double[] packed() {
    return call().reply.packed();
  }

  public double[] numbers(String name) {
    return call().reply.numbers(name);
  }

  public int[] integers(String name) {
    return call().reply.integers(name);
  }

  public byte[] bytes(String name) {
    return call().reply.bytes(name);
  }

  public String[] texts(String name) {
    return call().reply.texts(name).toArray(new String[0]);
  }

  private Call call() {
    return calls.element();
  }
}
