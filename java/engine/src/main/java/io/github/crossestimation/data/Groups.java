package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Indices sorted by group, each group's in ascending order.
 *
 * @param order the indices, group after group
 * @param starts where each group begins in {@code order}, and then the total
 */
@Internal
public record Groups(int[] order, int[] starts) {
  /** A negative group leaves its index out. */
  public static Groups of(int[] groupOf, int groups) {
    int[] starts = new int[groups + 1];
    for (int group : groupOf) {
      if (group >= 0) {
        starts[group + 1]++;
      }
    }
    for (int group = 0; group < groups; group++) {
      starts[group + 1] += starts[group];
    }
    int[] next = starts.clone();
    int[] order = new int[starts[groups]];
    for (int i = 0; i < groupOf.length; i++) {
      if (groupOf[i] >= 0) {
        order[next[groupOf[i]]++] = i;
      }
    }
    return new Groups(order, starts);
  }

  /** The number of groups, given that they are numbered from 0. */
  public static int countOf(int[] groupOf) {
    int largest = 0;
    for (int group : groupOf) {
      largest = Math.max(largest, group);
    }
    return largest + 1;
  }

  /** The groups that have some index, in the same order. */
  public Groups withoutEmpty() {
    IntStream ends =
        IntStream.range(0, count())
            .filter(group -> size(group) > 0)
            .map(group -> starts[group + 1]);
    return new Groups(order, IntStream.concat(IntStream.of(0), ends).toArray());
  }

  public int count() {
    return starts.length - 1;
  }

  public int size(int group) {
    return starts[group + 1] - starts[group];
  }

  public int[] members(int group) {
    return Arrays.copyOfRange(order, starts[group], starts[group + 1]);
  }
}
