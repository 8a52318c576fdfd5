package io.github.crossestimation.infer;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Pools strata with weights n_b / n, and gives each kind of design its degrees of freedom. */
final class Pooling {
  private final List<Stratum> strata;
  private final @Nullable Design design;
  private final int arms;
  private final int entries;

  /** For each entry of {@link ArmMeans}, the rows in the strata that it covers. */
  private final double[] rowsCovered;

  /** A null design is a simple one. */
  Pooling(List<Stratum> strata, @Nullable Design design) {
    this.strata = strata;
    this.design = design;
    arms = strata.get(0).rows().length;
    boolean complete = true;
    for (Stratum stratum : strata) {
      for (long rows : stratum.rows()) {
        complete &= rows > 0;
      }
    }
    entries = complete ? arms : 2 * arms - 1;
    rowsCovered = new double[entries];
    for (Stratum stratum : strata) {
      for (int t = 0; t < entries; t++) {
        rowsCovered[t] += stratum.compares(contrastOf(t)) ? (double) stratum.size() : 0;
      }
    }
  }

  private int armOf(int entry) {
    return entry < arms ? entry : 0;
  }

  private int contrastOf(int entry) {
    return entry < arms ? entry : entry - arms + 1;
  }

  private double weight(Stratum stratum, int entry) {
    return stratum.compares(contrastOf(entry)) ? stratum.size() / rowsCovered[entry] : 0;
  }

  ArmMeans pool(double level) {
    double[] means = new double[entries];
    for (Stratum stratum : strata) {
      for (int t = 0; t < entries; t++) {
        means[t] += weight(stratum, t) * stratum.means()[armOf(t)];
      }
    }
    List<ArmMeans.Part> parts = new ArrayList<>();
    if (design != null && design.isBlocked()) {
      parts.add(new ArmMeans.Part(withinStrata(0, arms), byContrast(this::blockedFreedom)));
      parts.add(betweenPairs(design));
    } else if (design != null && design.isClustered()) {
      Design clustered = design;
      parts.add(
          new ArmMeans.Part(
              withinStrata(0, arms), byContrast(arm -> ClusterFreedom.of(clustered, arm))));
    } else {
      // One part for each arm makes the degrees of freedom Welch's.
      for (int z = 0; z < arms; z++) {
        double freedom = 0;
        for (Stratum stratum : strata) {
          freedom += (double) (stratum.units()[z] - 1);
        }
        parts.add(new ArmMeans.Part(withinStrata(z, z + 1), Vectors.filled(arms, freedom)));
      }
    }
    return new ArmMeans(arms, level, means, parts);
  }

  private double[] byContrast(IntToDoubleFunction ofArm) {
    double[] values = new double[arms];
    for (int arm = 1; arm < arms; arm++) {
      values[arm] = ofArm.applyAsDouble(arm);
    }
    return values;
  }

  /** The covariance owed to a range of arms, in the strata that have one of their own. */
  private double[][] withinStrata(int fromArm, int toArm) {
    double[][] covariance = new double[entries][entries];
    for (Stratum stratum : strata) {
      for (int z = fromArm; z < toArm && !stratum.isPairLike(); z++) {
        for (int s = 0; s < entries; s++) {
          for (int t = 0; t < entries; t++) {
            covariance[s][t] +=
                weight(stratum, s)
                    * weight(stratum, t)
                    * stratum.covariances()[z][armOf(s)][armOf(t)];
          }
        }
      }
    }
    return covariance;
  }

  /** estimatr's rule: the two arms' units, less two for each block. */
  private double blockedFreedom(int arm) {
    return strata.stream()
        .filter(stratum -> stratum.compares(arm) && !stratum.isPairLike())
        .mapToDouble(stratum -> (double) (stratum.units()[0] + stratum.units()[arm] - 2))
        .sum();
  }

  private ArmMeans.Part betweenPairs(Design blocked) {
    for (int arm = 1; arm < arms; arm++) {
      requireComparable(blocked, arm);
    }
    PairSpread spread = new PairSpread(strata, blocked.isClustered());
    double[][] scores = new double[entries][];
    Arrays.setAll(scores, t -> spread.scores(armOf(t), contrastOf(t), rowsCovered[t]));
    double[][] covariance = new double[entries][entries];
    for (int s = 0; s < entries; s++) {
      for (int t = 0; t < entries; t++) {
        covariance[s][t] = Vectors.dot(scores[s], scores[t]);
      }
    }
    for (Stratum stratum : strata) {
      if (stratum.isPairLike()) {
        addIfAlone(stratum, spread, covariance);
      }
    }
    return new ArmMeans.Part(
        covariance,
        byContrast(
            arm ->
                Math.max(1, spread.count(arm) == 1 ? blockedFreedom(arm) : spread.count(arm) - 1)));
  }

  /** A lone pair has no other to differ from, so its units are taken to vary as the others' do. */
  private void addIfAlone(Stratum pair, PairSpread spread, double[][] covariance) {
    for (int s = 0; s < entries; s++) {
      for (int t = 0; t < entries; t++) {
        if (spread.count(contrastOf(s)) == 1 || spread.count(contrastOf(t)) == 1) {
          covariance[s][t] +=
              weight(pair, s) * weight(pair, t) * borrowedCovariance(pair, armOf(s), armOf(t));
        }
      }
    }
  }

  private double borrowedCovariance(Stratum pair, int a, int b) {
    double sum = 0;
    for (int z = 0; z < arms; z++) {
      double ofUnits = 0;
      double units = 0;
      for (Stratum other : strata) {
        double count = other.isPairLike() ? 0 : (double) other.units()[z];
        ofUnits += count * count * other.covariances()[z][a][b];
        units += count;
      }
      sum += pair.units()[z] == 1 ? ofUnits / Math.max(1, units) : pair.covariances()[z][a][b];
    }
    return sum;
  }

  private void requireComparable(Design blocked, int arm) {
    List<Stratum> comparing =
        strata.stream().filter(stratum -> stratum.compares(arm)).limit(2).toList();
    if (comparing.isEmpty() || (comparing.size() == 1 && comparing.get(0).isPairLike())) {
      throw new IllegalArgumentException(
          (comparing.isEmpty() ? "No block" : "Only one small block")
              + " holds both arm \""
              + blocked.armLabels().get(arm)
              + "\" and the control, so they cannot be compared. Check that blocks names the groups"
              + " within which treatment was assigned.");
    }
  }
}
