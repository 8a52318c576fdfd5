package io.github.crossestimation.linalg;

import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Workers;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** Finds out, once in a JVM, whether jblas loads and whether it is worth using. */
public final class Kernels {
  static final Kernel JAVA = new JavaKernel();

  private static final int TRIAL_SIZE = 512;
  private static final int MOST_RETRIALS = 8;

  /** The trial flatters jblas: at a smaller lead there, whole fits are no faster than in Java. */
  private static final double CLEARLY_FASTER = 1.5;

  private static final Map<KernelUse.Wish, Choice> CHOICES = new EnumMap<>(KernelUse.Wish.class);

  private Kernels() {}

  /** The kernel for large products, and why. */
  public record Choice(Kernel kernel, String name, String reason) {}

  /** The first caller's threads are those that the kernels are timed on. */
  public static synchronized Choice forLargeProducts(KernelUse.Wish wish, int threads) {
    return CHOICES.computeIfAbsent(wish, wanted -> choose(wanted, JblasKernel::load, threads));
  }

  public static void requireJblas() {
    Choice choice = forLargeProducts(KernelUse.Wish.JBLAS, 1);
    if (choice.kernel() == JAVA) {
      throw new IllegalArgumentException(
          "The kernel \"jblas\" was asked for, but "
              + choice.reason()
              + ". Ask for \"java\" or \"auto\".");
    }
  }

  static Choice choose(KernelUse.Wish wish, Supplier<Kernel> loader, int threads) {
    if (wish == KernelUse.Wish.JAVA) {
      return new Choice(JAVA, "java", "it was asked for");
    }
    if (wish == KernelUse.Wish.AUTO && System.getProperty("os.name", "").startsWith("Windows")) {
      return new Choice(
          JAVA, "java", "on Windows jblas needs extra libraries and leaves files behind");
    }
    if (wish == KernelUse.Wish.AUTO && !mayLoadSilently()) {
      return new Choice(
          JAVA,
          "java",
          "loading jblas would print a warning without --enable-native-access=ALL-UNNAMED");
    }
    Kernel jblas;
    try {
      jblas = loader.get();
    } catch (LinkageError | RuntimeException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      return new Choice(JAVA, "java", "jblas did not load: " + cause.getMessage());
    }
    if (wish == KernelUse.Wish.JBLAS) {
      return new Choice(jblas, "jblas", "it was asked for");
    }
    // Java goes first, since a threaded BLAS keeps the cores busy for a while after each call.
    double javaRate = gigaflops(JAVA, threads);
    double nativeRate = gigaflops(jblas, threads);
    // In a young JVM, Java's loops may still have been waiting for the compiler.
    for (int again = 0; again < MOST_RETRIALS && nativeRate > CLEARLY_FASTER * javaRate; again++) {
      javaRate = Math.max(javaRate, gigaflops(JAVA, threads));
    }
    String rates =
        String.format(
            Locale.ROOT, "jblas ran at %.1f GFLOP/s and Java at %.1f", nativeRate, javaRate);
    return nativeRate > CLEARLY_FASTER * javaRate
        ? new Choice(jblas, "jblas", "jblas is clearly faster: " + rates)
        : new Choice(JAVA, "java", "jblas is not clearly faster: " + rates);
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
    int size = TRIAL_SIZE;
    double[][] rows = new double[size][size];
    Dots dots = new Dots(rows, rows, 0, size);
    double[][] out = new double[size][size];
    long best = Long.MAX_VALUE;
    long deadline = System.nanoTime() + 60_000_000;
    Workers workers = Workers.uninterruptible(threads);
    for (int run = 0; run < 2 || System.nanoTime() < deadline; run++) {
      long start = System.nanoTime();
      // Inside a task Java would have one thread, against all those of the BLAS.
      Workers.outsideTask(() -> kernel.addDots(dots, 1, out, 0, workers));
      best = Math.min(best, System.nanoTime() - start);
    }
    return dots.operations() / best;
  }
}
