package io.github.crossestimation.trial;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Warns of a unit on several rows, which shows as like rows that share an arm too often. */
public final class RepeatedUnits {
  /** The groups with a single arm must be this many standard errors more than chance gives. */
  private static final double BEYOND_CHANCE = 5;

  /** A column names a unit if this share of its groups have one arm, and each arm has so many. */
  private static final double NEARLY_ALL = 0.95;

  private static final int FEWEST_IN_ARM = 5;

  private static final String ADVICE =
      " They were probably not randomized one by one, and the interval is then too short. If they"
          + " are one unit's visits, use withIds() and withVisits(); if they were assigned"
          + " together, use withClusters(); otherwise keep one row for each unit.";

  private RepeatedUnits() {}

  /** Warns of a column that names a unit, or else of rows with equal covariates. */
  static void check(Design design, Covariates covariates, OtherColumns others, Notes notes) {
    check(SharedArms.of(design), covariates, others, notes);
  }

  /**
   * The warnings for a chunk, whose rows may be too few to make a design. One from a table that is
   * sorted by arm shows nothing, since each of its arms comes from another stretch of the table.
   */
  public static List<String> inChunk(Trial chunk) {
    Column.Categorical arms = chunk.allocation().arms();
    Column.Categorical blocks = chunk.allocation().blocks();
    int count = arms.levels().size();
    long[] units = new long[count * (blocks == null ? 1 : blocks.levels().size())];
    int[] cells = new int[chunk.rows()];
    int changes = 0;
    for (int row = 0; row < cells.length; row++) {
      int block = blocks == null ? 0 : blocks.codes()[row];
      cells[row] = block < 0 || arms.codes()[row] < 0 ? -1 : block * count + arms.codes()[row];
      changes += row > 0 && arms.codes()[row] != arms.codes()[row - 1] ? 1 : 0;
      if (cells[row] >= 0) {
        units[cells[row]]++;
      }
    }
    Notes notes = new Notes();
    if (changes > count && chunk.frequencies() == null) {
      SharedArms shared =
          new SharedArms(count, false, row -> cells[row] < 0 ? -1 : row, cells, units);
      check(shared, chunk.covariates(), chunk.otherColumns(), notes);
    }
    return notes.warnings();
  }

  private static void check(
      SharedArms shared, Covariates covariates, OtherColumns others, Notes notes) {
    int[] rows = SharedArms.sample(covariates.rows());
    Map<String, SharedArms.Tally> tallies = new LinkedHashMap<>();
    for (int k = 0; k < others.names().size(); k++) {
      tallies.put(others.names().get(k), shared.tally(others.rows(), others.values().get(k)));
    }
    for (int j = 0; j < covariates.columns().size(); j++) {
      if (covariates.columns().get(j) instanceof Column.Categorical categories) {
        double[] codes = Arrays.stream(rows).mapToDouble(categories::valueAt).toArray();
        tallies.putIfAbsent(covariates.name(j), shared.tally(rows, codes));
      }
    }
    Optional<Map.Entry<String, SharedArms.Tally>> named =
        tallies.entrySet().stream()
            .filter(own -> namesUnit(own.getValue()))
            .max(Comparator.comparingDouble(own -> own.getValue().standardErrors()));
    if (named.isPresent()) {
      notes.warn(
          "Rows with the same `"
              + named.get().getKey()
              + "` nearly always have the same arm."
              + ADVICE);
    } else if (shared.tally(rows, fingerprints(covariates, rows)).standardErrors()
        > BEYOND_CHANCE) {
      notes.warn(
          "Rows with the same covariates have the same arm more often than chance allows."
              + ADVICE);
    }
  }

  private static boolean namesUnit(SharedArms.Tally tally) {
    return tally.standardErrors() > BEYOND_CHANCE
        && Arrays.stream(tally.singleByArm()).sum() > NEARLY_ALL * tally.groups()
        && tally.fewestInAnArm() >= FEWEST_IN_ARM;
  }

  /** A number for each row that rows with equal covariates share. */
  private static double[] fingerprints(Covariates covariates, int[] rows) {
    long[] hashes = new long[rows.length];
    for (int j = 0; j < covariates.columns().size(); j++) {
      if (covariates.columns().get(j) instanceof Column.Sparse sparse) {
        for (int k = 0; k < sparse.rows().length; k++) {
          int place = Arrays.binarySearch(rows, sparse.rows()[k]);
          if (place >= 0) {
            hashes[place] =
                Rng.derive(hashes[place] + j, Double.doubleToLongBits(sparse.values()[k]));
          }
        }
      } else {
        for (int k = 0; k < rows.length; k++) {
          hashes[k] =
              Rng.derive(
                  hashes[k], Double.doubleToLongBits(covariates.columns().get(j).valueAt(rows[k])));
        }
      }
      // Rows that differ already need no more columns. That is asked ever less often.
      if (Integer.bitCount(j + 1) == 1 && SharedArms.groupsOf(hashes).count() == rows.length) {
        break;
      }
    }
    return Arrays.stream(hashes).mapToDouble(hash -> (double) (hash >>> 11)).toArray();
  }
}
