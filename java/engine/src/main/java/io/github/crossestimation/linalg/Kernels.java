package io.github.crossestimation.linalg;

import io.github.crossestimation.run.KernelUse;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds out, once in a JVM, whether jblas loads and whether it is worth using. */
public final class Kernels {
  static final Kernel JAVA = new JavaKernel();

  private static final Map<KernelUse.Wish, Choice> CHOICES = new EnumMap<>(KernelUse.Wish.class);

  private static @Nullable Choice loaded;
  private static @Nullable Choice candidate;

  private Kernels() {}

  /** The kernel for large products, and why. */
  public record Choice(Kernel kernel, String name, String reason) {}

  /** The first caller's threads are those that the kernels are timed on. */
  public static synchronized Choice forLargeProducts(KernelUse.Wish wish, int threads) {
    return CHOICES.computeIfAbsent(wish, wanted -> choose(wanted, threads));
  }

  /**
   * Does the slow part of choosing a kernel, on one thread, so that it can run beside other work.
   */
  public static synchronized void prepare() {
    candidate();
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

  private static Choice choose(KernelUse.Wish wish, int threads) {
    if (wish == KernelUse.Wish.JAVA) {
      return new Choice(JAVA, "java", "it was asked for");
    }
    if (wish == KernelUse.Wish.JBLAS) {
      return load();
    }
    Kernel kernel = candidate().kernel();
    return kernel == JAVA
        ? candidate()
        : byTrial(kernel, KernelTrial.onAllThreads(kernel, threads));
  }

  /** jblas, if it may be loaded, loads, and reaches a tuned BLAS. */
  private static Choice candidate() {
    if (candidate == null) {
      String obstacle = obstacle();
      Choice found = obstacle == null ? load() : new Choice(JAVA, "java", obstacle);
      Kernel kernel = found.kernel();
      candidate = kernel == JAVA ? found : byTrial(kernel, KernelTrial.onOneThread(kernel));
    }
    return candidate;
  }

  private static Choice byTrial(Kernel jblas, KernelTrial trial) {
    return trial.passed()
        ? new Choice(jblas, "jblas", trial.rates())
        : new Choice(JAVA, "java", trial.rates());
  }

  private static Choice load() {
    if (loaded == null) {
      loaded = load(JblasKernel::load);
    }
    return loaded;
  }

  static Choice load(Supplier<Kernel> loader) {
    try {
      return new Choice(loader.get(), "jblas", "it was asked for");
    } catch (LinkageError | RuntimeException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      return new Choice(JAVA, "java", "jblas did not load: " + cause.getMessage());
    }
  }

  /** Why jblas is not even tried by default, or null. */
  private static @Nullable String obstacle() {
    if (System.getProperty("os.name", "").startsWith("Windows")) {
      return "on Windows jblas needs extra libraries and leaves files behind";
    }
    return mayLoadSilently()
        ? null
        : "loading jblas would print a warning without --enable-native-access=ALL-UNNAMED";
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
}
