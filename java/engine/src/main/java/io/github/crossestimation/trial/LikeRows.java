package io.github.crossestimation.trial;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that may be one unit's, from their covariates. A learner that saw one of them
 * would know the others by heart, and claim a gain that is not there.
 */
public final class LikeRows {
  /** A false alarm only changes the folds, so it takes less than a warning does. */
  private static final double BEYOND_CHANCE = 3;

  /** Among this many folds, a group that fills one and holds several arms is no unit. */
  private static final int FOLDS = 10;

  /** The rows that agree in one covariate, or in all but that one. There is no covariate -1. */
  private record Likeness(int covariate, boolean allOthers) {}

  private LikeRows() {}

  /**
   * Each row's group, by the likeness under which rows share an arm most often; null if that is
   * within chance. Leaving one covariate out finds a unit whose rows differ in their visit.
   */
  public static int @Nullable [] groups(Covariates covariates, Design design) {
    if (design.isClustered()) {
      return null;
    }
    int[] sample = SharedArms.sample(design.rows());
    SharedArms shared = SharedArms.of(design);
    long[] all = hashesOfAll(covariates, sample);
    Likeness best = null;
    double most = BEYOND_CHANCE;
    for (Likeness likeness : candidates(covariates)) {
      SharedArms.Tally tally = shared.tally(sample, keys(covariates, likeness, sample, all));
      // An arm that is one group would lie in one fold, and could not be learnt.
      if (tally.standardErrors() > most && tally.fewestInAnArm() > 1) {
        best = likeness;
        most = tally.standardErrors();
      }
    }
    if (best == null) {
      return null;
    }
    int[] rows = PlainArrays.indices(design.rows());
    return number(keys(covariates, best, rows, hashesOfAll(covariates, rows)), design);
  }

  private static List<Likeness> candidates(Covariates covariates) {
    List<Likeness> candidates = new ArrayList<>(List.of(new Likeness(-1, true)));
    for (int j = 0; j < covariates.columns().size(); j++) {
      if (!(covariates.columns().get(j) instanceof Column.Sparse)) {
        candidates.add(new Likeness(j, true));
        candidates.add(new Likeness(j, false));
      }
    }
    return candidates;
  }

  private static double[] keys(Covariates covariates, Likeness likeness, int[] rows, long[] all) {
    int j = likeness.covariate();
    double[] keys = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      long own = j < 0 ? 0 : hash(j, covariates.columns().get(j).valueAt(rows[k]));
      keys[k] = (double) ((likeness.allOthers() ? all[k] - own : own) >>> 11);
    }
    return keys;
  }

  /** A row's hash is the sum of its values', so that any one of those can be taken off again. */
  private static long[] hashesOfAll(Covariates covariates, int[] rows) {
    long[] hashes = new long[rows.length];
    for (int j = 0; j < covariates.columns().size(); j++) {
      Column column = covariates.columns().get(j);
      if (column instanceof Column.Sparse sparse) {
        for (int k = 0; k < sparse.rows().length; k++) {
          int place = Arrays.binarySearch(rows, sparse.rows()[k]);
          if (place >= 0) {
            hashes[place] += hash(j, sparse.values()[k]);
          }
        }
      } else {
        for (int k = 0; k < rows.length; k++) {
          hashes[k] += hash(j, column.valueAt(rows[k]));
        }
      }
    }
    return hashes;
  }

  private static long hash(int covariate, double value) {
    return Rng.derive(covariate, Double.doubleToLongBits(value + 0.0));
  }

  /** A group is numbered by its first row. */
  private static int[] number(double[] keys, Design design) {
    Groups groups = SharedArms.groupsOf(Arrays.stream(keys).mapToLong(key -> (long) key).toArray());
    int[] groupOfRow = PlainArrays.indices(keys.length);
    for (int group = 0; group < groups.count(); group++) {
      int[] rows = groups.members(group);
      int arm = design.armOfRow()[rows[0]];
      if (rows.length * (long) FOLDS <= keys.length
          || Arrays.stream(rows).allMatch(row -> design.armOfRow()[row] == arm)) {
        Arrays.stream(rows).forEach(row -> groupOfRow[row] = rows[0]);
      }
    }
    return groupOfRow;
  }
}
