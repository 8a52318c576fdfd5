package io.github.crossestimation.run;

import java.util.function.Supplier;

/** Refuses work that cannot fit the Java heap, before any of it is done. */
public final class Heap {
  private static final long MEGABYTE = 1 << 20;

  private Heap() {}

  /** A refusal that the R bridge can recognise, to add advice in R's terms. */
  public static final class TooSmall extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private final long gigabytes;

    private TooSmall(String message, long gigabytes) {
      super(message);
      this.gigabytes = gigabytes;
    }

    public long suggestedGigabytes() {
      return gigabytes;
    }
  }

  public static long megabytes() {
    return Runtime.getRuntime().maxMemory() / MEGABYTE;
  }

  /** Does some work, and refuses it with advice if the heap runs out on the way. */
  public static <T> T within(Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError failure) {
      if (!ranOut(failure)) {
        throw failure;
      }
      TooSmall refusal = exhausted();
      refusal.initCause(failure);
      throw refusal;
    }
  }

  /** Java throws the same error when it cannot start a thread or load a class. */
  public static boolean ranOut(OutOfMemoryError failure) {
    return !String.valueOf(failure.getMessage()).matches("(?i).*(thread|metaspace|class space).*");
  }

  public static TooSmall exhausted() {
    long gigabytes = (long) Math.ceil(megabytes() / 256.0);
    return new TooSmall(
        "The work did not fit the Java heap, which is limited to "
            + megabytes()
            + " MB. Start Java with -Xmx"
            + gigabytes
            + "g.",
        gigabytes);
  }

  public static void require(double bytes, String what) {
    long needed = (long) Math.ceil(bytes / MEGABYTE);
    if (needed > megabytes()) {
      // Collectors keep about a third of the heap for young objects.
      long gigabytes = (long) Math.ceil(needed * 1.5 / 1024);
      throw new TooSmall(
          what
              + " needs about "
              + needed
              + " MB, but the Java heap is limited to "
              + megabytes()
              + " MB. Start Java with -Xmx"
              + gigabytes
              + "g.",
          gigabytes);
    }
  }
}
