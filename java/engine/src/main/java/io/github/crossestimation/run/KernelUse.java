package io.github.crossestimation.run;

import org.jspecify.annotations.Nullable;

/** Which kernel a call wants for its matrix products, and whether jblas has computed any. */
public final class KernelUse {
  /** The system property that says what is wanted where nothing else does. */
  public static final String PROPERTY = "crossestimation.kernel";

  private static final ThreadLocal<@Nullable KernelUse> OF_THREAD = new ThreadLocal<>();

  private final Wish wish;
  private volatile boolean ranNatively;

  /** Automatically, jblas gets the problems that are large enough to repay it. */
  public enum Wish {
    AUTO,
    JAVA,
    JBLAS
  }

  public KernelUse(Wish wish) {
    this.wish = wish;
  }

  /** "java" or "jblas"; anything else leaves the choice to the engine. */
  public static KernelUse named(String name) {
    return new KernelUse(
        name.equals("java") ? Wish.JAVA : name.equals("jblas") ? Wish.JBLAS : Wish.AUTO);
  }

  /** The one that this thread is working under, or else a new one from the system property. */
  public static KernelUse current() {
    KernelUse use = OF_THREAD.get();
    return use != null ? use : named(System.getProperty(PROPERTY, ""));
  }

  /**
   * Runs some work, during which every call that this thread makes of the engine comes under this.
   */
  public void over(Runnable work) {
    KernelUse outer = OF_THREAD.get();
    OF_THREAD.set(this);
    try {
      work.run();
    } finally {
      OF_THREAD.set(outer);
    }
  }

  public Wish wish() {
    return wish;
  }

  public void noteNative() {
    // Threads that all wrote here would take turns at one cache line.
    if (!ranNatively) {
      ranNatively = true;
    }
  }

  /** "jblas" if it computed any product, and "java" otherwise. */
  public String ran() {
    return ranNatively ? "jblas" : "java";
  }
}
