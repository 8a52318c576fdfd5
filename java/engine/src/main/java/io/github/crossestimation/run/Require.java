package io.github.crossestimation.run;

/** Argument checks whose messages name the argument and the value found. */
public final class Require {
  private Require() {}

  public static int atLeast(String name, int value, int least) {
    if (value < least) {
      throw new IllegalArgumentException(
          name + " must be at least " + least + ", but is " + value + ".");
    }
    return value;
  }

  public static int count(String name, int value, int most) {
    if (value > most) {
      throw new IllegalArgumentException(
          name + " can be at most " + most + ", but is " + value + ".");
    }
    return atLeast(name, value, 1);
  }

  public static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(
          name + " must be a positive number, but is " + value + ".");
    }
    return value;
  }

  public static double fraction(String name, double value) {
    if (!(value > 0 && value < 1)) {
      throw new IllegalArgumentException(
          name + " must lie strictly between 0 and 1, but is " + value + ".");
    }
    return value;
  }

  /** The elastic net's mix of penalties. */
  public static double alpha(double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new IllegalArgumentException(
          "alpha must lie between 0 (ridge) and 1 (lasso), but is " + value + ".");
    }
    return value;
  }

  public static void length(String name, int found, int expected, String each) {
    if (found != expected) {
      throw new IllegalArgumentException(
          name
              + " has "
              + found
              + (found == 1 ? " value" : " values")
              + ", but needs "
              + expected
              + ": one for each "
              + each
              + ".");
    }
  }

  public static double[] finite(String name, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new IllegalArgumentException(
            name
                + " must be finite, but value "
                + (i + 1)
                + " of "
                + values.length
                + " is "
                + values[i]
                + ". Correct it or leave it out.");
      }
    }
    return values;
  }

  public static double[] notNegative(String name, double[] values) {
    for (double value : values) {
      if (!(value >= 0)) {
        throw new IllegalArgumentException(name + " must be 0 or more, but holds " + value + ".");
      }
    }
    return values;
  }

  /** Refuses magnitudes whose fourth powers, which variances of variances need, leave a double. */
  public static void squarable(String name, double largestMagnitude) {
    if (!(largestMagnitude <= 1e70) || (largestMagnitude > 0 && largestMagnitude < 1e-70)) {
      throw new IllegalArgumentException(
          name
              + " has values of size "
              + largestMagnitude
              + ", too extreme for sums of squares. Rescale it.");
    }
  }
}
