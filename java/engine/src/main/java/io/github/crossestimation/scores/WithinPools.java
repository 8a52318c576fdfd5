package io.github.crossestimation.scores;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Pools of small blocks. A unit's deviation about its pool's mean is its influence on the estimate,
 * and the trial's own blocks say how those vary: within each arm of a block that is complete and
 * has two units in each, and otherwise as the block's total.
 */
final class WithinPools implements DesignVariance {
  private final Layout.Nesting nesting;
  private final boolean[] asWhole;

  WithinPools(Layout.Nesting nesting) {
    this.nesting = nesting;
    asWhole = nesting.pools().variesAsWhole();
  }

  @Override
  public List<Part> parts(Pooling pooling) {
    Layout layout = pooling.layout;
    Keys keys = pooling.keys;
    double[][] inPools = new double[pooling.weights.length][layout.strata()];
    for (int scope = 0; scope < inPools.length; scope++) {
      double[] weights = pooling.weights[scope];
      Arrays.setAll(inPools[scope], stratum -> layout.isPool(stratum) ? weights[stratum] : 0);
    }
    WithinCells.Satterthwaite df =
        new WithinCells.Satterthwaite(keys, new double[keys.size()], new double[keys.size()]);
    double[][] totals = new double[keys.size()][asWhole.length];
    int[] poolOfWhole = new int[asWhole.length];
    Arrays.fill(poolOfWhole, -1);
    List<VarianceComponent> within = new ArrayList<>();
    for (int arm = 0; arm < layout.arms; arm++) {
      VarianceComponent component =
          pooling.component(arm, inPools, SamplingUnits.units(layout, arm));
      int[] blocks = nesting.blockOfSlot()[arm];
      double[] units = new double[asWhole.length];
      for (int slot = 0; slot < blocks.length; slot++) {
        units[blocks[slot]]++;
        if (asWhole[blocks[slot]] && layout.isPool(layout.stratumOfSlot[arm][slot])) {
          poolOfWhole[blocks[slot]] = layout.stratumOfSlot[arm][slot];
        }
      }
      for (int entry = 0; entry < keys.size(); entry++) {
        split(layout, arm, units, component.byEntry()[entry], totals[entry]);
        if (keys.key(entry).arm() == arm) {
          count(layout, entry, units, inPools[keys.key(entry).scope()], df);
        }
      }
      within.add(component);
    }
    double[] dfOfWhole = new double[inPools.length];
    for (int scope = 0; scope < dfOfWhole.length; scope++) {
      double[] weights = inPools[scope];
      double[] sizes =
          IntStream.range(0, asWhole.length)
              .filter(block -> poolOfWhole[block] >= 0 && weights[poolOfWhole[block]] > 0)
              .mapToDouble(block -> nesting.weights()[block])
              .toArray();
      dfOfWhole[scope] = sizes.length > 1 ? Cr2.degreesOfFreedom(sizes) : 0;
    }
    return List.of(
        new Part(within, df, df.sums()),
        new Part(
            List.of(
                new VarianceComponent(
                    asWhole.length, totals, SamplingUnits.blocks(nesting.wholeBlocks()))),
            new BetweenPairs.ByScope(keys, dfOfWhole),
            Variable.NONE));
  }

  /** Moves one arm's deviations into their blocks' totals, or centres them within their blocks. */
  private void split(Layout layout, int arm, double[] units, double[] deviations, double[] totals) {
    int[] blocks = nesting.blockOfSlot()[arm];
    double[] sums = new double[units.length];
    for (int slot = 0; slot < deviations.length; slot++) {
      (asWhole[blocks[slot]] ? totals : sums)[blocks[slot]] += deviations[slot];
    }
    for (int slot = 0; slot < deviations.length; slot++) {
      double inBlock = units[blocks[slot]];
      double inPool = (double) layout.units(layout.stratumOfSlot[arm][slot], arm);
      // The deviations already allow for the pool's mean, which the block's replaces.
      deviations[slot] =
          asWhole[blocks[slot]]
              ? 0
              : (deviations[slot] - sums[blocks[slot]] / inBlock)
                  * Math.sqrt((1 - 1 / inPool) / (1 - 1 / inBlock));
    }
  }

  /** Each block's mean takes one unit's share of its pool's degrees of freedom. */
  private void count(
      Layout layout, int entry, double[] units, double[] weights, WithinCells.Satterthwaite into) {
    int arm = into.keys().key(entry).arm();
    int[] blocks = nesting.blockOfSlot()[arm];
    double[] counted = new double[layout.strata()];
    double[] spare = new double[layout.strata()];
    for (int slot = 0; slot < blocks.length; slot++) {
      if (!asWhole[blocks[slot]]) {
        counted[layout.stratumOfSlot[arm][slot]]++;
        spare[layout.stratumOfSlot[arm][slot]] += 1 - 1 / units[blocks[slot]];
      }
    }
    for (int pool = 0; pool < spare.length; pool++) {
      if (spare[pool] > 0) {
        int cell = layout.cell(pool, arm);
        double all = (double) layout.units[cell];
        double variance =
            weights[pool] * weights[pool] * layout.workingVariance[cell] * counted[pool] / all;
        into.sums()[entry] += variance;
        into.squares()[entry] += variance * variance / (spare[pool] * layout.df[cell] / (all - 1));
      }
    }
  }
}
