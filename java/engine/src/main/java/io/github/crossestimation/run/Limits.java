package io.github.crossestimation.run;

/**
 * The largest counts that the engine takes. Beyond them a call would run for hours, or overflow.
 */
public final class Limits {
  public static final int ARMS = 1000;
  public static final int SUMMARY_ARMS = 50;
  public static final int SUMMARY_COLUMNS = 2000;
  public static final int LEAST_SQUARES_COLUMNS = 5000;

  /** Encoded columns times the square of the arms, with which a joint linear fit's cost grows. */
  public static final double COLUMNS_BY_ARMS_SQUARED = 1e8;

  /** Outcomes times subgroups times arms, or comparisons: their covariance is a square of these. */
  public static final int EFFECTS = 5000;

  public static final int TREES = 10_000_000;
  public static final int ROUNDS = 10_000_000;
  public static final int DRAWS = 100_000_000;
  public static final int ANALYSES = 1_000_000;
  public static final int REPEATS = 100_000;
  public static final int LAMBDAS = 100_000;

  /** More are not refused, but not started either. */
  public static final int THREADS = 1024;

  private Limits() {}
}
