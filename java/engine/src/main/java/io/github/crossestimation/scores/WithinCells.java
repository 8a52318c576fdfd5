package io.github.crossestimation.scores;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * Clusters, and blocks with two units or more in each arm: every cell has a variance of its own.
 * Cells may be too small to show how those differ, so the degrees of freedom are Satterthwaite's
 * with every row's variance taken as equal. Without blocks that is Bell and McCaffrey (2002).
 */
final class WithinCells implements DesignVariance {
  /** For each entry, the sums over its blocks of a working variance c, and of c^2 / df. */
  record Satterthwaite(Keys keys, double[] sums, double[] squares)
      implements Part.DegreesOfFreedom {
    @Override
    public double of(int[] entries) {
      double sum = 0;
      double square = 0;
      // An arm counts once, however many of its outcomes are involved.
      BitSet counted = new BitSet();
      for (int entry : entries) {
        if (!counted.get(keys.key(entry).arm())) {
          counted.set(keys.key(entry).arm());
          sum += sums[entry];
          square += squares[entry];
        }
      }
      return square > 0 ? sum * sum / square : 0;
    }
  }

  @Override
  public List<Part> parts(Pooling pooling) {
    Keys keys = pooling.keys;
    Satterthwaite df = new Satterthwaite(keys, new double[keys.size()], new double[keys.size()]);
    double[][] ownFactors = outsidePairs(pooling);
    int[] lonePairs = lonePairs(pooling);
    List<VarianceComponent> components = new ArrayList<>();
    for (int arm = 0; arm < pooling.layout.arms; arm++) {
      List<double[][]> uses = new ArrayList<>(Collections.singletonList(ownFactors));
      SamplingUnits units = SamplingUnits.units(pooling.layout, arm);
      components.add(pooling.component(arm, ownFactors, units));
      for (int scope = 0; scope < lonePairs.length; scope++) {
        if (isFirstOfItsKind(lonePairs, scope)) {
          double[][] lent = forLonePair(pooling, lonePairs, lonePairs[scope], arm);
          uses.add(lent);
          components.add(
              pooling.component(
                  arm, lent, units.lentTo(pooling.layout.wholeBlocks[lonePairs[scope]])));
        }
      }
      for (int entry = 0; entry < keys.size(); entry++) {
        if (keys.key(entry).arm() == arm) {
          count(pooling.layout, entry, uses, df);
        }
      }
    }
    return List.of(new Part(components, df, df.sums()));
  }

  private static double[][] outsidePairs(Pooling pooling) {
    double[][] factors = new double[pooling.weights.length][pooling.layout.strata()];
    for (int scope = 0; scope < factors.length; scope++) {
      for (int stratum = 0; stratum < factors[scope].length; stratum++) {
        factors[scope][stratum] =
            pooling.layout.pairLike[stratum] || pooling.layout.isPool(stratum)
                ? 0
                : pooling.weights[scope][stratum];
      }
    }
    return factors;
  }

  /** For each scope, its pair-like stratum if it has just one; otherwise -1. */
  private static int[] lonePairs(Pooling pooling) {
    int[] lone = new int[pooling.weights.length];
    for (int scope = 0; scope < lone.length; scope++) {
      int[] pairs = pooling.pairs(scope);
      lone[scope] = pairs.length == 1 ? pairs[0] : -1;
    }
    return lone;
  }

  private static boolean isFirstOfItsKind(int[] lonePairs, int scope) {
    for (int earlier = 0; earlier < scope; earlier++) {
      if (lonePairs[earlier] == lonePairs[scope]) {
        return false;
      }
    }
    return lonePairs[scope] >= 0;
  }

  /**
   * A lone pair has no other to differ from, so a single unit in it is taken to vary as that arm's
   * units in the larger blocks do on average.
   */
  private static double[][] forLonePair(Pooling pooling, int[] lonePairs, int pair, int arm) {
    Layout layout = pooling.layout;
    double[] lent = new double[layout.strata()];
    if (layout.units(pair, arm) == 1) {
      for (int stratum = 0; stratum < lent.length; stratum++) {
        lent[stratum] = layout.pairLike[stratum] ? 0 : (double) layout.units(stratum, arm);
      }
      Vectors.scale(lent, 1 / Math.sqrt(Math.max(1, Vectors.sum(lent))));
    } else {
      lent[pair] = 1;
    }
    double[][] factors = new double[lonePairs.length][lent.length];
    for (int scope = 0; scope < factors.length; scope++) {
      if (lonePairs[scope] == pair) {
        Vectors.add(factors[scope], pooling.weights[scope][pair], lent, 0, lent.length);
      }
    }
    return factors;
  }

  /** A block's pieces count together, so equal blocks keep their units less their means. */
  private static void count(Layout layout, int entry, List<double[][]> uses, Satterthwaite into) {
    Keys.Key key = into.keys().key(entry);
    double[] variances = new double[Groups.countOf(layout.blockOfStratum)];
    double[] dfs = new double[variances.length];
    for (int stratum = 0; stratum < layout.strata(); stratum++) {
      int cell = layout.cell(stratum, key.arm());
      dfs[layout.blockOfStratum[stratum]] += layout.df[cell];
      for (double[][] factors : uses) {
        double factor = factors[key.scope()][stratum];
        variances[layout.blockOfStratum[stratum]] += factor * factor * layout.workingVariance[cell];
      }
    }
    for (int block = 0; block < variances.length; block++) {
      if (dfs[block] > 0) {
        into.sums()[entry] += variances[block];
        into.squares()[entry] += variances[block] * variances[block] / dfs[block];
      }
    }
  }
}
