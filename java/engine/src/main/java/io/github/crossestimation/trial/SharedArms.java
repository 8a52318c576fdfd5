package io.github.crossestimation.trial;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Counts how often rows with equal values have one arm. Rows that were assigned one by one fall in
 * different arms by chance, however alike they are, so an excess shows a unit on several rows.
 */
public final class SharedArms {
  private final int arms;
  private final boolean clustered;

  /** Below 0 for a row that has no arm or block. */
  private final IntUnaryOperator unitOfRow;

  private final int[] cellOfUnit;

  /** By block and arm, the arm's share of the block's units. */
  private final double[] shares;

  /**
   * The groups with more than one unit, and how many of those have a single arm.
   *
   * @param standardErrors how far that number lies above what chance gives
   */
  record Tally(int groups, int[] singleByArm, double standardErrors) {
    int fewestInAnArm() {
      return Arrays.stream(singleByArm).min().orElseThrow();
    }
  }

  SharedArms(
      int arms,
      boolean clustered,
      IntUnaryOperator unitOfRow,
      int[] cellOfUnit,
      long[] unitsInCell) {
    this.arms = arms;
    this.clustered = clustered;
    this.unitOfRow = unitOfRow;
    this.cellOfUnit = cellOfUnit;
    shares = Arrays.stream(unitsInCell).asDoubleStream().toArray();
    for (int from = 0; from < shares.length; from += arms) {
      double units = Arrays.stream(shares, from, from + arms).sum();
      for (int cell = from; cell < from + arms; cell++) {
        shares[cell] /= units;
      }
    }
  }

  static SharedArms of(Design design) {
    return new SharedArms(
        design.arms(),
        design.isClustered(),
        row -> design.unitOfRow()[row],
        design.cellOfUnit(),
        design.cellCounts().units());
  }

  /**
   * The rows to look at, in ascending order. Among n rows that all come twice, 14 times the root of
   * n hold about 100 pairs, which is enough, and costs little beside any fit.
   */
  public static int[] sample(int rows) {
    int wanted = (int) Math.max(5000, 14 * Math.sqrt(rows));
    if (wanted >= rows) {
      return PlainArrays.indices(rows);
    }
    Rng rng = new Rng(0);
    BitSet taken = new BitSet(rows);
    IntStream.range(0, wanted).forEach(draw -> taken.set(rng.nextInt(rows)));
    return taken.stream().toArray();
  }

  /** The places of equal keys, group after group. */
  static Groups groupsOf(long[] keys) {
    int[] placeAfter = new int[Integer.highestOneBit(keys.length + 1) << 2];
    int[] groupOf = new int[keys.length];
    int count = 0;
    for (int k = 0; k < keys.length; k++) {
      int slot = (int) Rng.derive(0, keys[k]) & (placeAfter.length - 1);
      while (placeAfter[slot] > 0 && keys[placeAfter[slot] - 1] != keys[k]) {
        slot = (slot + 1) & (placeAfter.length - 1);
      }
      groupOf[k] = placeAfter[slot] > 0 ? groupOf[placeAfter[slot] - 1] : count++;
      placeAfter[slot] = k + 1;
    }
    return Groups.of(groupOf, count);
  }

  /** A cluster counts once, by its first row. A row of -1 has been left out of the trial. */
  Tally tally(int[] rows, double[] values) {
    BitSet seen = new BitSet();
    int[] units = new int[rows.length];
    long[] keys = new long[rows.length];
    int count = 0;
    for (int k = 0; k < rows.length; k++) {
      int unit = rows[k] < 0 || Double.isNaN(values[k]) ? -1 : unitOfRow.applyAsInt(rows[k]);
      if (unit >= 0 && !(clustered && seen.get(unit))) {
        seen.set(clustered ? unit : 0);
        units[count] = unit;
        keys[count++] = Double.doubleToLongBits(values[k] + 0.0);
      }
    }
    Groups groups = groupsOf(Arrays.copyOf(keys, count));
    int[] singleByArm = new int[arms];
    int several = 0;
    double expected = 0;
    double variance = 1;
    for (int group = 0; group < groups.count(); group++) {
      if (groups.size(group) > 1) {
        int[] cells = PlainArrays.pick(cellOfUnit, PlainArrays.pick(units, groups.members(group)));
        int arm = cells[0] % arms;
        singleByArm[arm] += Arrays.stream(cells).allMatch(cell -> cell % arms == arm) ? 1 : 0;
        double chance = chanceOfOneArm(cells);
        several++;
        expected += chance;
        variance += chance * (1 - chance);
      }
    }
    return new Tally(
        several, singleByArm, (Arrays.stream(singleByArm).sum() - expected) / Math.sqrt(variance));
  }

  private double chanceOfOneArm(int[] cells) {
    double sum = 0;
    for (int arm = 0; arm < arms; arm++) {
      double chance = 1;
      for (int k = 0; k < cells.length && chance > 1e-12; k++) {
        chance *= shares[cells[k] - cells[k] % arms + arm];
      }
      sum += chance;
    }
    return sum;
  }
}
