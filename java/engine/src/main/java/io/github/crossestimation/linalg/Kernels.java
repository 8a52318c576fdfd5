package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Chooses between jblas and the Java kernel, once in a JVM. */
public final class Kernels {
  /** The system property that fixes the choice: {@code java} or {@code jblas}. */
  private static final String PROPERTY = "crossestimation.kernel";

  private static final Kernel JAVA = new JavaKernel();

  /** Smaller or narrower products do not repay loading jblas and copying to it. */
  private static final double LARGE_PRODUCT_OPERATIONS = 4e9;

  private static final int LARGE_PRODUCT_COLUMNS = 512;
  private static final double CLEARLY_SLOWER = 0.8;

  private static @Nullable Choice choice;

  private Kernels() {}

  /** The kernel for large products, and why. */
  public record Choice(Kernel kernel, String name, String reason) {}

  /** The first caller's threads are those that the kernels are timed on. */
  public static synchronized Choice forLargeProducts(int threads) {
    if (choice == null) {
      choice = choose(System.getProperty(PROPERTY, ""), JblasKernel::load, threads);
    }
    return choice;
  }

  /** Depends on size alone, never on what ran before, so equal calls round equally. */
  public static Kernel forProduct(double rows, int columns, Workers workers) {
    boolean large =
        columns >= LARGE_PRODUCT_COLUMNS && rows * columns * columns >= LARGE_PRODUCT_OPERATIONS;
    return large ? forLargeProducts(workers.threads()).kernel() : JAVA;
  }

  /** Both kernels, or Java's alone where jblas does not load; for tests that compare them. */
  public static List<Kernel> available() {
    return List.of(JAVA, choose("jblas", JblasKernel::load, 1).kernel());
  }

  static Choice choose(String wanted, Supplier<Kernel> loader, int threads) {
    if (wanted.equals("java")) {
      return new Choice(JAVA, "java", "the property " + PROPERTY + " asks for it");
    }
    if (wanted.isEmpty() && System.getProperty("os.name", "").startsWith("Windows")) {
      return new Choice(
          JAVA, "java", "on Windows jblas needs extra libraries and leaves files behind");
    }
    if (wanted.isEmpty() && !mayLoadSilently()) {
      return new Choice(
          JAVA,
          "java",
          "loading jblas would print a warning without --enable-native-access=ALL-UNNAMED");
    }
    Kernel jblas;
    try {
      jblas = loader.get();
    } catch (LinkageError | RuntimeException e) {
      return new Choice(JAVA, "java", "jblas did not load: " + e.getMessage());
    }
    if (wanted.equals("jblas")) {
      return new Choice(jblas, "jblas", "the property " + PROPERTY + " asks for it");
    }
    // Java goes first, since a threaded BLAS keeps the cores busy for a while after each call.
    double javaRate = gigaflops(JAVA, threads);
    double nativeRate = gigaflops(jblas, threads);
    String rates =
        String.format(
            Locale.ROOT, "jblas ran at %.1f GFLOP/s and Java at %.1f", nativeRate, javaRate);
    return nativeRate < CLEARLY_SLOWER * javaRate
        ? new Choice(JAVA, "java", "jblas is clearly slower: " + rates)
        : new Choice(jblas, "jblas", "jblas is not clearly slower: " + rates);
  }

  /** From Java 24 on, loading a native library warns unless the user has allowed it. */
  private static boolean mayLoadSilently() {
    try {
      return Runtime.version().feature() < 24
          || (Boolean)
              Module.class.getMethod("isNativeAccessEnabled").invoke(Kernels.class.getModule());
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** The best of several runs, since the first ones pay for compilation. */
  private static double gigaflops(Kernel kernel, int threads) {
    int size = LARGE_PRODUCT_COLUMNS;
    double[][] rows = new double[size][size];
    double[][] lower = new double[size][size];
    long best = Long.MAX_VALUE;
    long deadline = System.nanoTime() + 100_000_000;
    Workers workers = Workers.uninterruptible(threads);
    for (int run = 0; run < 2 || System.nanoTime() < deadline; run++) {
      long start = System.nanoTime();
      kernel.addCrossProducts(rows, lower, workers);
      best = Math.min(best, System.nanoTime() - start);
    }
    return (double) size * size * size / best;
  }
}
