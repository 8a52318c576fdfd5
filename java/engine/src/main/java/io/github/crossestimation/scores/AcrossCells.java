package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Clusters that lie in several arms or blocks. A cluster's deviation is the sum of those of its
 * parts, each adjusted as in {@link Cr2}. Without blocks that is CR2 for the difference in means.
 *
 * <p>A part that is alone in its cell has no residual there. It takes its block's distance from the
 * whole estimate instead, as a pair does, which errs high if the effect differs between blocks.
 */
final class AcrossCells implements DesignVariance {
  /**
   * One cluster is never taken to hold more of the estimate than this, or its factor is endless.
   */
  private static final double MOST_LEVERAGE = 0.9;

  private final Layout layout;
  private final Layout.Spans spans;

  /** The clusters' numbers in the whole trial, and by arm and slot a cluster's place among them. */
  private final int[] clusters;

  private final int[][] places;

  /** For each stratum that has them, the places of the clusters that are alone in some cell. */
  private final Map<Integer, Set<Integer>> alone = new TreeMap<>();

  AcrossCells(Layout layout, Layout.Spans spans) {
    this.layout = layout;
    this.spans = spans;
    BitSet present = new BitSet();
    Arrays.stream(spans.clusters()).flatMapToInt(Arrays::stream).forEach(present::set);
    clusters = present.stream().toArray();
    places = new int[layout.arms][];
    for (int arm = 0; arm < layout.arms; arm++) {
      places[arm] =
          Arrays.stream(spans.clusters()[arm])
              .map(own -> Arrays.binarySearch(clusters, own))
              .toArray();
      for (int slot = 0; slot < places[arm].length; slot++) {
        int stratum = layout.stratumOfSlot[arm][slot];
        if (layout.units(stratum, arm) == 1) {
          alone.computeIfAbsent(stratum, key -> new TreeSet<>()).add(places[arm][slot]);
        }
      }
    }
  }

  @Override
  public List<Part> parts(Pooling pooling) {
    Keys keys = pooling.keys;
    double[][] totals = new double[keys.size()][clusters.length];
    for (int arm = 0; arm < layout.arms; arm++) {
      double[][] byEntry = pooling.component(arm, pooling.weights, SamplingUnits.NONE).byEntry();
      for (int entry = 0; entry < totals.length; entry++) {
        for (int slot = 0; slot < byEntry[entry].length; slot++) {
          totals[entry][places[arm][slot]] += byEntry[entry][slot];
        }
      }
    }
    for (int entry = 0; entry < totals.length && !alone.isEmpty(); entry++) {
      addLoneParts(pooling, entry, totals[entry]);
    }
    double[][] weights = pooling.weights;
    Map<List<Integer>, Double> known = new ConcurrentHashMap<>();
    Part.DegreesOfFreedom df =
        entries -> {
          int scope = keys.key(entries[0]).scope();
          IntStream arms =
              Arrays.stream(entries).map(entry -> keys.key(entry).arm()).distinct().sorted();
          return known.computeIfAbsent(
              IntStream.concat(IntStream.of(scope), arms).boxed().toList(),
              key -> degreesOfFreedom(weights[scope], key.subList(1, key.size())));
        };
    VarianceComponent component =
        new VarianceComponent(clusters.length, totals, SamplingUnits.blocks(clusters));
    return List.of(new Part(List.of(component), df, Variable.NONE));
  }

  private void addLoneParts(Pooling pooling, int entry, double[] totals) {
    double[] weights = pooling.weights[pooling.keys.key(entry).scope()];
    double[] leverages = leverages(weights);
    double[] means = pooling.score(entry).means();
    double overall = pooling.mean(entry);
    alone.forEach(
        (stratum, own) -> {
          double gap = weights[stratum] * (means[stratum] - overall);
          own.forEach(
              place -> totals[place] += gap / Math.sqrt(own.size() * (1 - leverages[place])));
        });
  }

  /** Each cluster's share of the estimate, through the strata in which it is alone. */
  private double[] leverages(double[] weights) {
    double[] shares = new double[clusters.length];
    alone.forEach((stratum, own) -> own.forEach(place -> shares[place] += weights[stratum]));
    return Arrays.stream(shares).map(share -> Math.min(MOST_LEVERAGE, share)).toArray();
  }

  /** Bell and McCaffrey's degrees of freedom for a contrast of some arms. */
  private double degreesOfFreedom(double[] weights, List<Integer> arms) {
    ClusterCovariance covariance = new ClusterCovariance(clusters.length, layout.units.length + 1);
    for (int arm : arms) {
      for (int slot = 0; slot < places[arm].length; slot++) {
        int stratum = layout.stratumOfSlot[arm][slot];
        int cell = layout.cell(stratum, arm);
        double share = spans.weights()[arm][slot] / layout.weights[cell];
        if (layout.units[cell] > 1 && weights[stratum] > 0) {
          double variance = weights[stratum] * weights[stratum] * layout.workingVariance[cell];
          covariance.add(places[arm][slot], cell, variance * share / (1 - share), share);
        }
      }
    }
    // The strata with lone parts are measured from one mean, as if they were one more cell.
    double[] leverages = leverages(weights);
    double[] variances = new double[clusters.length];
    alone.forEach(
        (stratum, own) -> {
          double working =
              arms.stream()
                  .mapToDouble(arm -> layout.workingVariance[layout.cell(stratum, arm)])
                  .sum();
          own.forEach(
              place ->
                  variances[place] += weights[stratum] * weights[stratum] * working / own.size());
        });
    double all = Math.max(1, Vectors.sum(leverages));
    for (int place = 0; place < variances.length; place++) {
      if (variances[place] > 0) {
        covariance.add(
            place,
            layout.units.length,
            variances[place] / (1 - leverages[place]),
            leverages[place] / all);
      }
    }
    return covariance.degreesOfFreedom();
  }
}
