package io.github.crossestimation.scores;

/** How a function of the joint means moves with those that it depends on. */
public record Gradient(int[] entries, double[] slopes) {
  /** That of one mean less another. */
  public static Gradient ofDifference(int entry, int other) {
    return new Gradient(new int[] {entry, other}, new double[] {1, -1});
  }
}
