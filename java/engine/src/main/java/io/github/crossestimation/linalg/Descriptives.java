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

  /** The skewness of values that are already centred, or 0 if they are all 0. */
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

  /**
   * The sum of a range's distances above an origin, in four sums that do not wait for each other.
   */
  public static double sumAbout(double origin, double[] x, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += x[i] - origin;
      s1 += x[i + 1] - origin;
      s2 += x[i + 2] - origin;
      s3 += x[i + 3] - origin;
    }
    for (; i < to; i++) {
      s0 += x[i] - origin;
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** The sum of some values' squared distances from an origin. */
  public static double squaresAbout(double origin, double[] x, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += (x[i] - origin) * (x[i] - origin);
      s1 += (x[i + 1] - origin) * (x[i + 1] - origin);
      s2 += (x[i + 2] - origin) * (x[i + 2] - origin);
      s3 += (x[i + 3] - origin) * (x[i + 3] - origin);
    }
    for (; i < to; i++) {
      s0 += (x[i] - origin) * (x[i] - origin);
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double weightedSquares(double[] x, double[] weights) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < x.length - 3; i += 4) {
      s0 += weights[i] * x[i] * x[i];
      s1 += weights[i + 1] * x[i + 1] * x[i + 1];
      s2 += weights[i + 2] * x[i + 2] * x[i + 2];
      s3 += weights[i + 3] * x[i + 3] * x[i + 3];
    }
    for (; i < x.length; i++) {
      s0 += weights[i] * x[i] * x[i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
