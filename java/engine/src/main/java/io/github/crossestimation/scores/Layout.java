package io.github.crossestimation.scores;

import io.github.crossestimation.data.BlockPools;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a trial, one for each stratum and arm. A stratum is a block, or a fold's piece of
 * one.
 *
 * <p>Each arm has slots, which hold the deviations behind its variance: one for each unit, or for a
 * summary a few that stand for them all.
 */
public final class Layout {
  final int arms;
  final boolean blocked;
  final boolean clustered;

  /** Whether units differ in weight, so that the total over some blocks is random. */
  final boolean uneven;

  /** By stratum, and by arm and slot: the numbers of the blocks and units in the whole trial. */
  final int[] wholeBlocks;

  final int[][] wholeUnits;
  final int[] blockOfStratum;

  /** By stratum: whether its block has a single unit in some arm. */
  final boolean[] pairLike;

  /** The stratum of each arm's slots. */
  final int[][] stratumOfSlot;

  /** By cell: the randomized units, and the weight of their rows. */
  final long[] units;

  final double[] weights;

  /** By cell: the variance that its mean would have if rows were independent and of variance 1. */
  final double[] workingVariance;

  /** By cell: the degrees of freedom in the estimate of its variance. */
  final double[] df;

  /** By cell: the variance of its units' total weight. */
  final double[] weightVariance;

  /** How the blocks lie in the strata, or null unless some strata are pools of small blocks. */
  @Nullable Nesting nesting;

  /**
   * How a trial's blocks lie in the strata.
   *
   * @param blockOfSlot by arm and slot
   * @param wholeBlocks by block, its number in the whole trial
   * @param weights by block
   */
  record Nesting(BlockPools pools, int[][] blockOfSlot, int[] wholeBlocks, double[] weights) {}

  /** The clusters that the slots are parts of, or null unless clusters span cells. */
  @Nullable Spans spans;

  /**
   * How the slots lie in the clusters. The first two arrays are by arm and slot.
   *
   * @param clusters numbered as in the whole trial
   * @param counts by arm, the clusters that it has a part of
   */
  record Spans(int[][] clusters, double[][] weights, long[] counts) {}

  /** An empty layout, for its maker to fill in. */
  Layout(int strata, int arms, boolean blocked, boolean clustered, boolean uneven) {
    this.arms = arms;
    this.blocked = blocked;
    this.clustered = clustered;
    this.uneven = uneven;
    wholeBlocks = new int[strata];
    wholeUnits = new int[arms][0];
    blockOfStratum = new int[strata];
    pairLike = new boolean[strata];
    stratumOfSlot = new int[arms][];
    units = new long[strata * arms];
    weights = new double[units.length];
    workingVariance = new double[units.length];
    df = new double[units.length];
    weightVariance = new double[units.length];
  }

  public boolean isClustered() {
    return clustered;
  }

  public boolean isUneven() {
    return uneven;
  }

  public boolean hasPairs() {
    for (boolean pair : pairLike) {
      if (pair) {
        return true;
      }
    }
    return false;
  }

  private boolean hasPairs(int arm) {
    return comparing(arm).stream().anyMatch(stratum -> pairLike[stratum]);
  }

  /** Whether every stratum that compares arms has one unit of each. */
  public boolean isMatched() {
    return blocked
        && comparing(0).stream()
            .allMatch(stratum -> IntStream.range(0, arms).allMatch(a -> units(stratum, a) == 1));
  }

  /**
   * The degrees of freedom in an arm's variance, which uneven weights make fewer than its units.
   */
  public double df(int arm) {
    if (spans != null) {
      return spans.counts[arm] - 1.0;
    }
    double sum = hasPairs(arm) ? -1 : 0;
    for (int stratum : comparing(arm).stream().toArray()) {
      sum += pairLike[stratum] ? (double) Math.min(1, units(stratum, arm)) : df[cell(stratum, arm)];
    }
    return sum;
  }

  /** An arm's units, less the means that its variance is measured from. A pair counts once. */
  public double spareUnits(int arm) {
    if (spans != null) {
      return df(arm);
    }
    long spare = hasPairs(arm) ? -1 : 0;
    for (int stratum : comparing(arm).stream().toArray()) {
      long inCell = units(stratum, arm);
      spare += pairLike[stratum] ? Math.min(1, inCell) : Math.max(0, inCell - 1);
    }
    return (double) spare;
  }

  /** By arm: the variance of its mean if rows were independent and of variance 1. */
  public double[] workingVariances() {
    double[] sizes = weightsOfStrata();
    double[] variances = new double[arms];
    double[] totals = new double[arms];
    for (int arm = 0; arm < arms; arm++) {
      for (int stratum : comparing(arm).stream().toArray()) {
        variances[arm] += sizes[stratum] * sizes[stratum] * workingVariance[cell(stratum, arm)];
        totals[arm] += sizes[stratum];
      }
    }
    Arrays.setAll(variances, arm -> variances[arm] / (totals[arm] * totals[arm]));
    return variances;
  }

  public long units(int arm) {
    if (spans != null) {
      return spans.counts[arm];
    }
    long sum = 0;
    for (int stratum = 0; stratum < strata(); stratum++) {
      sum += units(stratum, arm);
    }
    return sum;
  }

  /** Whether a stratum's variance comes from the blocks within it. */
  boolean isPool(int stratum) {
    return nesting != null && nesting.pools().isPool()[stratum] && !pairLike[stratum];
  }

  /** Sets a cell's {@link #weightVariance}, from the sum of its units' squared weights. */
  void setWeightVariance(int cell, double squares) {
    double count = (double) units[cell];
    double scatter = Math.max(0, squares - weights[cell] * weights[cell] / count);
    weightVariance[cell] = count > 1 ? scatter * count / (count - 1) : 0;
  }

  int strata() {
    return blockOfStratum.length;
  }

  long units(int stratum, int arm) {
    return units[cell(stratum, arm)];
  }

  int cell(int stratum, int arm) {
    return stratum * arms + arm;
  }

  double[] weightsOfStrata() {
    double[] sums = new double[strata()];
    for (int cell = 0; cell < weights.length; cell++) {
      sums[cell / arms] += weights[cell];
    }
    return sums;
  }

  /** The strata that hold both an arm and the control; for the control itself, any other arm. */
  BitSet comparing(int arm) {
    BitSet strata = new BitSet();
    for (int stratum = 0; arms == 1 && stratum < strata(); stratum++) {
      strata.set(stratum, units(stratum, 0) > 0);
    }
    for (int other = Math.max(1, arm); other < (arm == 0 ? arms : arm + 1); other++) {
      for (int stratum = 0; stratum < strata(); stratum++) {
        if (units(stratum, 0) > 0 && units(stratum, other) > 0) {
          strata.set(stratum);
        }
      }
    }
    return strata;
  }
}
