package io.github.crossestimation.trial;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Looks for a unit on several rows. Rows that were assigned one by one fall in different arms by
 * chance, however alike they are, so groups of like rows that share an arm too often were not.
 */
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

  private final int arms;
  private final boolean clustered;

  /** Below 0 for a row that has no arm or block. */
  private final IntUnaryOperator unitOfRow;

  private final int[] cellOfUnit;

  /** By block and arm, the arm's share of the block's units. */
  private final double[] shares;

  /** The groups with more than one unit, and how many of those have a single arm. */
  private record Tally(int groups, int[] singleByArm, double standardErrors) {
    int single() {
      return Arrays.stream(singleByArm).sum();
    }

    boolean namesUnit() {
      return standardErrors > BEYOND_CHANCE
          && single() > NEARLY_ALL * groups
          && Arrays.stream(singleByArm).allMatch(count -> count >= FEWEST_IN_ARM);
    }
  }

  private RepeatedUnits(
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

  /** Warns of a column that names a unit, or else of rows with equal covariates. */
  static void check(Design design, Covariates covariates, OtherColumns others, Notes notes) {
    new RepeatedUnits(
            design.arms(),
            design.isClustered(),
            row -> design.unitOfRow()[row],
            design.cellOfUnit(),
            design.cellCounts().units())
        .check(covariates, others, notes);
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
      new RepeatedUnits(count, false, row -> cells[row] < 0 ? -1 : row, cells, units)
          .check(chunk.covariates(), chunk.otherColumns(), notes);
    }
    return notes.warnings();
  }

  private void check(Covariates covariates, OtherColumns others, Notes notes) {
    int[] rows = sample(covariates.rows());
    Map<String, Tally> tallies = new LinkedHashMap<>();
    for (int k = 0; k < others.names().size(); k++) {
      tallies.put(others.names().get(k), tally(others.rows(), others.values().get(k)));
    }
    for (int j = 0; j < covariates.columns().size(); j++) {
      if (covariates.columns().get(j) instanceof Column.Categorical categories) {
        double[] codes = Arrays.stream(rows).mapToDouble(categories::valueAt).toArray();
        tallies.putIfAbsent(covariates.name(j), tally(rows, codes));
      }
    }
    Optional<Map.Entry<String, Tally>> named =
        tallies.entrySet().stream()
            .filter(own -> own.getValue().namesUnit())
            .max(Comparator.comparingDouble(own -> own.getValue().standardErrors));
    if (named.isPresent()) {
      notes.warn(
          "Rows with the same `"
              + named.get().getKey()
              + "` nearly always have the same arm."
              + ADVICE);
    } else if (tally(rows, fingerprints(covariates, rows)).standardErrors > BEYOND_CHANCE) {
      notes.warn(
          "Rows with the same covariates have the same arm more often than chance allows."
              + ADVICE);
    }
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
      if (Integer.bitCount(j + 1) == 1 && groupsOf(hashes).count() == rows.length) {
        break;
      }
    }
    return Arrays.stream(hashes).mapToDouble(hash -> (double) (hash >>> 11)).toArray();
  }

  /** The places of equal keys, group after group. */
  private static Groups groupsOf(long[] keys) {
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
  private Tally tally(int[] rows, double[] values) {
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
