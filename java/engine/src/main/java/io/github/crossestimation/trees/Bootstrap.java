package io.github.crossestimation.trees;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Draws sampling groups with replacement: rows, clusters or small blocks. */
final class Bootstrap {
  private final Target target;
  private final int[] groupOfRow;
  private final int groups;

  /** The groups that hold a row to learn from. */
  private final int[] drawable;

  private final int rowsToLearnFrom;

  /** The rows that share a group with one to learn from, but are not learnt from themselves. */
  private final int[] companions;

  private final int[] regular;

  Bootstrap(Target target, int[] groupOfRow) {
    this.target = target;
    this.groupOfRow = groupOfRow;
    groups = Groups.countOf(groupOfRow);
    BitSet learnt = new BitSet();
    int count = 0;
    for (int row = 0; row < groupOfRow.length; row++) {
      if (target.groupOfRow()[row] >= 0) {
        learnt.set(groupOfRow[row]);
        count++;
      }
    }
    rowsToLearnFrom = count;
    drawable = learnt.stream().toArray();
    IntPredicate isCompanion = row -> target.groupOfRow()[row] < 0 && learnt.get(groupOfRow[row]);
    companions = IntStream.range(0, groupOfRow.length).filter(isCompanion).toArray();
    regular = IntStream.range(0, groupOfRow.length).filter(isCompanion.negate()).toArray();
  }

  int groups() {
    return groups;
  }

  int rowsToLearnFrom() {
    return rowsToLearnFrom;
  }

  /** Fills a sample; {@code draws} is scratch with a place for each group. */
  void draw(Rng rng, int[] draws, Sample sample) {
    Arrays.fill(draws, 0);
    for (int k = 0; k < drawable.length; k++) {
      draws[drawable[rng.nextInt(drawable.length)]]++;
    }
    sample.clear();
    for (int row : regular) {
      sample.add(row, draws[groupOfRow[row]]);
    }
    for (int row : companions) {
      if (draws[groupOfRow[row]] == 0) {
        sample.add(row, 0);
      }
    }
  }

  /**
   * For each row, the mean outcome learnt from outside its group. It adds the groups before and
   * after, since a total less the group's own would keep a trace of it in the rounding.
   */
  double[] meansOfOtherGroups() {
    double[] sums = new double[groups];
    int[] counts = new int[groups];
    for (int row = 0; row < groupOfRow.length; row++) {
      if (target.groupOfRow()[row] >= 0) {
        sums[groupOfRow[row]] += target.outcome()[row];
        counts[groupOfRow[row]]++;
      }
    }
    double[] others = new double[groups];
    for (int group = 1; group < groups; group++) {
      others[group] = others[group - 1] + sums[group - 1];
    }
    double after = 0;
    for (int group = groups - 1; group >= 0; group--) {
      others[group] = (others[group] + after) / Math.max(1, rowsToLearnFrom - counts[group]);
      after += sums[group];
    }
    return Arrays.stream(groupOfRow).mapToDouble(group -> others[group]).toArray();
  }
}
