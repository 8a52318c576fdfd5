package io.github.crossestimation.summary;

import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.special.Gamma;

/**
 * Whether the parts of a trial, such as its days, gave the arms different shares. Pooling them then
 * mixes the effect with whatever else changed between the parts.
 */
final class PartShares {
  /** A table may be merged from a thousand chunks, and none should raise a false alarm. */
  private static final double BEYOND_CHANCE = 1e-6;

  static final String WARNING =
      "The arms' shares differ beyond chance between the parts that were pooled, as when a test is"
          + " ramped up. That can bias the effect. If the parts are periods or sites, make them the"
          + " blocks.";

  private PartShares() {}

  /**
   * The likelihood ratio test on units by part and arm. Pearson's would take a single unit of a
   * rare arm for proof.
   */
  static boolean differ(List<long[]> parts) {
    int arms = parts.get(0).length;
    if (arms < 2 || parts.size() < 2) {
      return false;
    }
    double[] ofArms = new double[arms];
    parts.forEach(part -> Arrays.setAll(ofArms, arm -> ofArms[arm] + part[arm]));
    double total = Vectors.sum(ofArms);
    double half = 0;
    for (long[] part : parts) {
      double share = Arrays.stream(part).sum() / total;
      for (int arm = 0; arm < arms; arm++) {
        half += part[arm] * Math.log(part[arm] / (share * ofArms[arm]));
      }
    }
    return half > 0
        && Gamma.regularizedGammaQ((arms - 1.0) * (parts.size() - 1) / 2, half) < BEYOND_CHANCE;
  }

  /** Within each block. A part that lacks an arm may only have come from rows sorted by arm. */
  static boolean differ(Summary one, Summary other) {
    Map<String, Map<String, Long>> theirs = unitsByBlock(other);
    return unitsByBlock(one).entrySet().stream()
        .anyMatch(
            own -> {
              Map<String, Long> same = theirs.getOrDefault(own.getKey(), Map.of());
              return same.keySet().equals(own.getValue().keySet())
                  && differ(List.of(inOrder(own.getValue()), inOrder(same)));
            });
  }

  private static long[] inOrder(Map<String, Long> byArm) {
    return byArm.values().stream().mapToLong(Long::longValue).toArray();
  }

  private static Map<String, Map<String, Long>> unitsByBlock(Summary summary) {
    Map<String, Map<String, Long>> units = new HashMap<>();
    for (Summary.Cell cell : summary.cells()) {
      units
          .computeIfAbsent(summary.blocks().get(cell.block()), unused -> new TreeMap<>())
          .merge(summary.arms().get(cell.arm()), cell.moments().rows(), Long::sum);
    }
    return units;
  }
}
