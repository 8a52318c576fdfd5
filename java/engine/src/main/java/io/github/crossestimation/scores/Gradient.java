package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/** How a function of the joint means moves with those that it depends on. */
public record Gradient(int[] entries, double[] slopes) {
  /** The gradient of one mean alone. */
  public static Gradient of(int entry) {
    return new Gradient(new int[] {entry}, new double[] {1});
  }

  /** The gradient of one mean less another. */
  public static Gradient ofDifference(int entry, int other) {
    return new Gradient(new int[] {entry, other}, new double[] {1, -1});
  }

  public Gradient times(double factor) {
    double[] scaled = slopes.clone();
    Vectors.scale(scaled, factor);
    return new Gradient(entries, scaled);
  }

  /** An entry may then occur twice. */
  public Gradient plus(double multiple, Gradient other) {
    int[] both = Arrays.copyOf(entries, entries.length + other.entries.length);
    System.arraycopy(other.entries, 0, both, entries.length, other.entries.length);
    return new Gradient(
        both, PlainArrays.concatenate(List.of(slopes, other.times(multiple).slopes)));
  }

  /** This gradient among entries that begin further on. */
  public Gradient shifted(int offset) {
    return new Gradient(Arrays.stream(entries).map(entry -> entry + offset).toArray(), slopes);
  }

  public double dot(double[] values) {
    return Vectors.sparseDot(entries, slopes, 0, entries.length, values);
  }

  /** The covariance of some functions, given that of the entries. */
  public static double[][] covariance(List<Gradient> functions, double[][] ofEntries) {
    double[][] covariance = new double[functions.size()][functions.size()];
    for (int s = 0; s < covariance.length; s++) {
      Gradient one = functions.get(s);
      double[] withEntries = new double[ofEntries.length];
      Vectors.addCombination(
          withEntries,
          one.slopes,
          ofEntries,
          one.entries,
          one.entries.length,
          0,
          withEntries.length);
      for (int t = 0; t <= s; t++) {
        covariance[s][t] = functions.get(t).dot(withEntries);
      }
    }
    Vectors.mirror(covariance);
    return covariance;
  }
}
