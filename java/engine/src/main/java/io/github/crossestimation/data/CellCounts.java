package io.github.crossestimation.data;

import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The rows and units in each block and arm: all that can be known of a design without its rows.
 *
 * @param blocks their labels; a single one if there are none
 * @param rows by block and then arm, as {@code units} is
 */
@Internal
public record CellCounts(
    List<String> arms, List<String> blocks, long[] rows, long[] units, boolean clustered) {
  /** The rows of each arm and the units that they belong to, with no regard to blocks. */
  public static CellCounts ofArms(Column.Categorical arms, int[] unitOfRow, boolean clustered) {
    long[] rows = new long[arms.levels().size()];
    BitSet[] seen = new BitSet[rows.length];
    Arrays.setAll(seen, arm -> new BitSet());
    for (int row = 0; row < unitOfRow.length; row++) {
      rows[arms.codes()[row]]++;
      seen[arms.codes()[row]].set(unitOfRow[row]);
    }
    long[] units = Arrays.stream(seen).mapToLong(BitSet::cardinality).toArray();
    return new CellCounts(arms.levels(), List.of(""), rows, units, clustered);
  }

  public long rowsIn(int block, int arm) {
    return rows[block * arms.size() + arm];
  }

  public long unitsIn(int block, int arm) {
    return units[block * arms.size() + arm];
  }

  /** A copy, by block and arm. */
  long[][] unitsByBlock() {
    int count = arms.size();
    return IntStream.range(0, blocks.size())
        .mapToObj(block -> Arrays.copyOfRange(units, block * count, (block + 1) * count))
        .toArray(long[][]::new);
  }

  public long rowsInBlock(int block) {
    long sum = 0;
    for (int arm = 0; arm < arms.size(); arm++) {
      sum += rowsIn(block, arm);
    }
    return sum;
  }

  public long rowsInArm(int arm) {
    return IntStream.range(0, blocks.size()).mapToLong(block -> rowsIn(block, arm)).sum();
  }

  public long unitsInArm(int arm) {
    long sum = 0;
    for (int block = 0; block < blocks.size(); block++) {
      sum += unitsIn(block, arm);
    }
    return sum;
  }

  /** The fewest units that a block has in any arm that it has at all. */
  public long fewestUnits(int block) {
    long fewest = Integer.MAX_VALUE;
    for (int arm = 0; arm < arms.size(); arm++) {
      if (unitsIn(block, arm) > 0) {
        fewest = Math.min(fewest, unitsIn(block, arm));
      }
    }
    return fewest;
  }

  /**
   * Whether a block has a single unit in some arm, as a pair does, and so no variance of its own.
   */
  public boolean isPairLike(int block) {
    return fewestUnits(block) == 1;
  }

  /** Whether a block holds the control and some other arm. */
  public boolean comparesArms(int block) {
    return rowsIn(block, 0) > 0 && rowsIn(block, 0) < rowsInBlock(block);
  }

  public boolean isBlocked() {
    return blocks.size() > 1;
  }

  public String name() {
    if (!isBlocked()) {
      return clustered ? "clustered" : "simple";
    }
    if (IntStream.range(0, blocks.size()).allMatch(this::isPairLike)) {
      return clustered ? "pair-clustered" : "paired";
    }
    return clustered ? "block-clustered" : "blocked";
  }

  public String unitName() {
    return clustered ? "cluster" : "unit";
  }

  public void requireTwoUnitsInEachArm() {
    for (int arm = 0; arm < arms.size(); arm++) {
      if (unitsInArm(arm) < 2) {
        throw new Inestimable(
            "Arm \""
                + arms.get(arm)
                + "\" has "
                + (unitsInArm(arm) == 0 ? "no " : "only one ")
                + unitName()
                + ", but a variance needs at least two.",
            "Leave that arm out, or check the treatment column and which rows have the outcome.");
      }
    }
  }

  /** Refuses blocks that leave some arm with no comparison to the control. */
  public void requireComparableArms() {
    for (int arm = 1; isBlocked() && arm < arms.size(); arm++) {
      int own = arm;
      int[] comparing = firstTwoBlocks(block -> rowsIn(block, 0) > 0 && rowsIn(block, own) > 0);
      if (comparing.length == 0 || (comparing.length == 1 && isPairLike(comparing[0]))) {
        throw new Inestimable(
            (comparing.length == 0 ? "No block" : "Only one small block")
                + " holds both arm \""
                + arms.get(arm)
                + "\" and the control, so they cannot be compared.",
            "Check that blocks names the groups within which treatment was assigned.");
      }
    }
  }

  public int[] firstTwoBlocks(IntPredicate wanted) {
    return IntStream.range(0, blocks.size()).filter(wanted).limit(2).toArray();
  }
}
