package io.github.crossestimation.scores;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The covariance between the joint means of two outcomes or subgroups. Each has cells of its own,
 * so their deviations are matched by the unit or pair that they belong to.
 */
public final class CrossCovariance {
  private CrossCovariance() {}

  /**
   * The covariance by the entries of one and of the other, from their repeats before any was
   * compacted. Each one's repeats are laid along a line of length 1, and two count by their overlap
   * there; so the whole matrix is an average of covariances, even if their numbers differ.
   */
  public static double[][] of(List<JointMeans> one, List<JointMeans> other, boolean sameSubgroup) {
    double[][] sums = new double[one.get(0).keys().size()][other.get(0).keys().size()];
    long length = (long) one.size() * other.size();
    for (long at = 0; at < length; ) {
      int r = (int) (at / other.size());
      int s = (int) (at / one.size());
      long end = Math.min((r + 1L) * other.size(), (s + 1L) * one.size());
      Map<List<Integer>, List<VarianceComponent>> theirs =
          components(other.get(s))
              .collect(Collectors.groupingBy(component -> component.units().kind()));
      for (VarianceComponent component : components(one.get(r)).toList()) {
        for (VarianceComponent match : theirs.getOrDefault(component.units().kind(), List.of())) {
          if (sameSubgroup || !component.units().areShares()) {
            add(component, match, (end - at) / (double) length, sums);
          }
        }
      }
      at = end;
    }
    return sums;
  }

  static Stream<VarianceComponent> components(JointMeans means) {
    return means.parts().stream().flatMap(part -> part.components().stream());
  }

  private static void add(
      VarianceComponent one, VarianceComponent other, double weight, double[][] sums) {
    double[][] mine = one.byEntry();
    double[][] theirs = other.byEntry();
    int slots = one.slots();
    if (!Arrays.equals(one.units().ids(), other.units().ids())) {
      int[][] shared = sharedSlots(one.units().ids(), other.units().ids());
      mine = pick(mine, shared[0]);
      theirs = pick(theirs, shared[1]);
      slots = shared[0].length;
    }
    int[] entries = other.entries();
    for (int entry : one.entries()) {
      double[] products = new double[entries.length];
      Vectors.dots(theirs, entries, entries.length, mine[entry], 0, slots, products);
      for (int k = 0; k < entries.length; k++) {
        sums[entry][entries[k]] += weight * products[k];
      }
    }
  }

  /** The slots of the units that both have: first in the one, and then in the other. */
  private static int[][] sharedSlots(int[] one, int[] other) {
    int[] slotAfter = new int[Groups.countOf(one)];
    for (int slot = 0; slot < one.length; slot++) {
      slotAfter[one[slot]] = slot + 1;
    }
    int[] mine = new int[other.length];
    int[] theirs = new int[other.length];
    int count = 0;
    for (int slot = 0; slot < other.length; slot++) {
      if (other[slot] < slotAfter.length && slotAfter[other[slot]] > 0) {
        mine[count] = slotAfter[other[slot]] - 1;
        theirs[count++] = slot;
      }
    }
    return new int[][] {Arrays.copyOf(mine, count), Arrays.copyOf(theirs, count)};
  }

  private static double[][] pick(double[][] byEntry, int[] slots) {
    double[][] picked = new double[byEntry.length][];
    Arrays.setAll(
        picked,
        entry ->
            byEntry[entry].length == 0 ? byEntry[entry] : PlainArrays.pick(byEntry[entry], slots));
    return picked;
  }
}
