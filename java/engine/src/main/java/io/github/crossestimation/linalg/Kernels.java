package io.github.crossestimation.linalg;

import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Workers;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Finds out, once in a JVM, whether jblas loads and whether it is worth using. */
public final class Kernels {
  static final Kernel JAVA = new JavaKernel();

  private static final Map<KernelUse.Wish, Choice> CHOICES = new ConcurrentHashMap<>();

  private static volatile boolean servedByR;

  private Kernels() {}

  /** The kernel for large problems, and why. */
  public record Choice(Kernel kernel, String name, String reason) {}

  /** Says that jblas will find the R package's library, and not its own. */
  public static void expectBlasOfR() {
    servedByR = true;
  }

  public static Choice forLargeProblems(KernelUse.Wish wish) {
    Choice known = CHOICES.get(wish);
    return known != null ? known : CHOICES.computeIfAbsent(wish, Kernels::choose);
  }

  public static void requireJblas() {
    Choice choice = forLargeProblems(KernelUse.Wish.JBLAS);
    if (choice.kernel() == JAVA) {
      throw new IllegalArgumentException(
          "The kernel \"jblas\" was asked for, but "
              + choice.reason()
              + ". Ask for \"java\" or \"auto\".");
    }
  }

  /** From Java 24 on, loading a native library warns unless the user has allowed it. */
  public static boolean mayLoadSilently() {
    try {
      return Runtime.version().feature() < 24
          || (Boolean)
              Module.class.getMethod("isNativeAccessEnabled").invoke(Kernels.class.getModule());
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  private static Choice choose(KernelUse.Wish wish) {
    if (wish != KernelUse.Wish.AUTO) {
      return wish == KernelUse.Wish.JAVA ? java("it was asked for") : Loaded.CHOICE;
    }
    if (!servedByR) {
      return java("outside R, jblas copies every array and is the slower");
    }
    if (!mayLoadSilently()) {
      return java("loading jblas would print a warning without --enable-native-access=ALL-UNNAMED");
    }
    if (!(Loaded.CHOICE.kernel() instanceof JblasKernel jblas)) {
      return Loaded.CHOICE;
    }
    // Behind the lock, one caller at a time stands against Java on every core.
    KernelTrial trial = KernelTrial.of(jblas, jblas.concurrent ? 1 : Workers.cores());
    return trial.passed() ? new Choice(jblas, "jblas", trial.rates()) : java(trial.rates());
  }

  /** A second attempt to load would fail without giving the first one's cause. */
  private static final class Loaded {
    static final Choice CHOICE = load(JblasKernel::load);
  }

  static Choice load(Supplier<Kernel> loader) {
    try {
      return new Choice(loader.get(), "jblas", "it was asked for");
    } catch (LinkageError | RuntimeException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      return java("jblas did not load: " + cause.getMessage());
    }
  }

  private static Choice java(String reason) {
    return new Choice(JAVA, "java", reason);
  }
}
