package io.github.crossestimation.linalg;

/** Describes the values of one variable. */
public final class Descriptives {
  private Descriptives() {}

  /**
   * Measured from the first value, so that a constant's mean is exact and a huge level harmless.
   */
  public static double mean(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value - x[0];
    }
    return x[0] + sum / x.length;
  }

  public static double[] centred(double[] x) {
    double mean = mean(x);
    double[] centred = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      centred[i] = x[i] - mean;
    }
    return centred;
  }

  /** Of values that are already centred; 0 if they all are. */
  public static double skewness(double[] centred) {
    double squares = 0;
    double cubes = 0;
    for (double value : centred) {
      squares += value * value;
      cubes += value * value * value;
    }
    return squares > 0 ? cubes * Math.sqrt(centred.length) / Math.pow(squares, 1.5) : 0;
  }

  /** The smallest value and the largest. */
  public static double[] range(double[] values) {
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (double value : values) {
      range[0] = value < range[0] ? value : range[0];
      range[1] = value > range[1] ? value : range[1];
    }
    return range;
  }

  public static boolean isConstant(double[] values) {
    for (double value : values) {
      if (value != values[0]) {
        return false;
      }
    }
    return true;
  }

  public static boolean isBinary(double[] x) {
    double other = x[0];
    for (double value : x) {
      if (value != x[0] && value != other) {
        if (other != x[0]) {
          return false;
        }
        other = value;
      }
    }
    return other != x[0];
  }
}
