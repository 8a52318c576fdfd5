package io.github.crossestimation.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A basis for the span of some columns, made by modified Gram-Schmidt under row weights. Each
 * column that the earlier ones span is left out, as R's lm does.
 */
public final class OrthonormalBasis {
  private static final double DEPENDENT_BELOW = 1e-7;

  private final double @Nullable [] weights;
  private final List<double[]> vectors = new ArrayList<>();

  /** For each column that was kept, its coordinates: a column of the triangle R. */
  private final List<double[]> triangle = new ArrayList<>();

  /** Null weights are all 1. */
  public OrthonormalBasis(double @Nullable [] weights) {
    this.weights = weights;
  }

  /** Takes the column without copying, and says whether it added a direction. */
  public boolean add(double[] column) {
    double length = Math.sqrt(dot(column, column));
    double[] coordinates = Arrays.copyOf(removeFrom(column), vectors.size() + 1);
    double left = Math.sqrt(dot(column, column));
    if (!(left > DEPENDENT_BELOW * length)) {
      return false;
    }
    Vectors.scale(column, 1 / left);
    coordinates[vectors.size()] = left;
    vectors.add(column);
    triangle.add(coordinates);
    return true;
  }

  public int size() {
    return vectors.size();
  }

  /** One of the basis's vectors, not copied. */
  public double[] vector(int index) {
    return vectors.get(index);
  }

  /** Turns a column into its residuals, and returns the coordinates of what was taken off. */
  public double[] removeFrom(double[] column) {
    double[] coordinates = new double[vectors.size()];
    for (int k = 0; k < coordinates.length; k++) {
      coordinates[k] = dot(vectors.get(k), column);
      Vectors.add(column, -coordinates[k], vectors.get(k), 0, column.length);
    }
    return coordinates;
  }

  /** The slopes on the kept columns that give the same fit as some coordinates: R^-1 times them. */
  public double[] slopes(double[] coordinates) {
    double[] slopes = coordinates.clone();
    for (int k = slopes.length - 1; k >= 0; k--) {
      slopes[k] /= triangle.get(k)[k];
      Vectors.add(slopes, -slopes[k], triangle.get(k), 0, k);
    }
    return slopes;
  }

  /** A linear function of the slopes, as one of the coordinates: R^-T times its multiples. */
  public double[] onCoordinates(double[] multiplesOfSlopes) {
    double[] multiples = multiplesOfSlopes.clone();
    for (int k = 0; k < multiples.length; k++) {
      double[] column = triangle.get(k);
      multiples[k] = (multiples[k] - Vectors.dot(column, multiples, 0, k)) / column[k];
    }
    return multiples;
  }

  private double dot(double[] x, double[] y) {
    if (weights == null) {
      return Vectors.dot(x, y);
    }
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += weights[i] * x[i] * y[i];
    }
    return sum;
  }
}
