package io.github.crossestimation.missing;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Switches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One arm's pseudo-outcomes under dropout (Robins, Rotnitzky and Zhao 1995). From a visit back to
 * the first, each step replaces the outcome with its AIPW form, given what was known before that
 * visit. The mean is right if at each step either the linear model of the outcome or the logistic
 * model of staying is. The models are small and fitted to all the rows: in a trial of 170,
 * cross-fitting them makes the error several times as large.
 */
final class SequentialAipw {
  /** A model has no more columns than leave this many rows for each. */
  private static final int ROWS_PER_COLUMN = 4;

  private final List<double[]> visits;
  private final Design design;
  private final int[] rows;
  private final double[] weights;
  private final boolean byBlock;

  /** What is known before each visit, standardized: the latest visit first, and baseline last. */
  private final List<List<double[]>> histories = new ArrayList<>();

  /** By visit and the counts of rows that reached it and stayed, which tell the sets apart. */
  private final Map<List<Integer>, Step> steps = new HashMap<>();

  /** {@code cut} says whether a model had too few rows for all its columns. */
  record PseudoOutcomes(double[] values, int bounded, boolean cut) {}

  /**
   * @param inverses each stayer's weight, and 0 for the other rows
   */
  private record Step(
      SmallRegression outcome, double[] ofStayed, double[] inverses, int bounded, boolean cut) {}

  /**
   * The arrays are on the arm's {@code rows} of the design. The baseline's are changed. With {@code
   * byBlock}, no indicators of the blocks are among them, and each block has a level of its own.
   * Large blocks' means of the earlier visits are then columns, which makes the visits' slopes
   * those within blocks (Mundlak 1978).
   */
  SequentialAipw(
      List<double[]> visits, List<double[]> baseline, Design design, int[] rows, boolean byBlock) {
    this.byBlock = byBlock;
    this.visits = new ArrayList<>(visits);
    this.design = design;
    this.rows = rows;
    weights = Arrays.stream(rows).mapToDouble(design::weight).toArray();
    Vectors.scale(weights, 1 / Descriptives.mean(weights));
    histories.add(
        baseline.stream().map(SequentialAipw::standardized).filter(Objects::nonNull).toList());
    for (int visit = 0; visit + 1 < visits.size(); visit++) {
      List<double[]> history = new ArrayList<>(histories.get(visit));
      double[] latest = standardized(withHolesPredicted(visit));
      if (latest != null) {
        history.add(0, latest);
        double[] ofBlocks =
            byBlock && design.hasLargeBlocks() ? standardized(blockMeans(latest, visit)) : null;
        if (ofBlocks != null) {
          history.add(1, ofBlocks);
        }
      }
      histories.add(history);
    }
  }

  /** Later visits play no part, so a row that missed this one counts as gone by then. */
  PseudoOutcomes at(int target) {
    int[] lastSeen = lastSeen(target);
    double[] values = visits.get(target).clone();
    Arrays.setAll(values, row -> lastSeen[row] == target ? values[row] : 0);
    int bounded = 0;
    boolean cut = false;
    for (int visit = target; visit >= 0; visit--) {
      int at = visit;
      int reached = (int) Arrays.stream(lastSeen).filter(last -> last >= at - 1).count();
      int stayed = (int) Arrays.stream(lastSeen).filter(last -> last >= at).count();
      if (0 < stayed && stayed < reached) {
        Step step =
            steps.computeIfAbsent(
                List.of(visit, reached, stayed), unused -> step(at, lastSeen, reached, stayed));
        double[] expected = step.outcome().predict(values);
        if (byBlock) {
          shiftToLevels(step, values, expected);
        }
        for (int row = 0; row < values.length; row++) {
          values[row] = expected[row] + step.inverses()[row] * (values[row] - expected[row]);
        }
        bounded = Math.max(bounded, step.bounded());
        cut |= step.cut();
      }
    }
    return new PseudoOutcomes(values, bounded, cut);
  }

  private Step step(int visit, int[] lastSeen, int reached, int stayed) {
    List<double[]> columns = fewEnough(visit, stayed);
    double[] ofReached = weightsWhere(row -> lastSeen[row] >= visit - 1);
    double[] ofStayed = weightsWhere(row -> lastSeen[row] >= visit);
    double share = Vectors.sum(ofStayed) / Vectors.sum(ofReached);
    double[] chances =
        Math.min(stayed, reached - stayed) < Switches.ROWS_TO_MODEL_PROPENSITY
            ? PlainArrays.filled(weights.length, share)
            : SmallRegression.logistic(columns, ofReached, ofStayed);
    double least = share / ResponsePropensity.MOST_WEIGHT;
    int bounded = 0;
    double[] inverses = new double[weights.length];
    double[] shortfalls = new double[weights.length];
    for (int row = 0; row < inverses.length; row++) {
      bounded += ofReached[row] > 0 && chances[row] < least ? 1 : 0;
      inverses[row] = ofStayed[row] > 0 ? 1 / Math.max(chances[row], least) : 0;
      shortfalls[row] = ofReached[row] * (1 - inverses[row]);
    }
    // Calibrating the weights to the columns leaves the step's mean as it is. It adds the error of
    // the outcome's model to the variance, which matters where the model of staying is poor.
    SmallRegression outcome = new SmallRegression(columns, ofStayed, 0);
    double[] calibrated = outcome.solveFor(shortfalls);
    Arrays.setAll(calibrated, row -> ofStayed[row] > 0 ? inverses[row] + calibrated[row] : 0);
    return new Step(
        outcome, ofStayed, calibrated, bounded, columns.size() < histories.get(visit).size());
  }

  private void shiftToLevels(Step step, double[] values, double[] expected) {
    double[] levels =
        BlockLevels.ofOthers(
            design, rows, row -> step.ofStayed()[row], row -> values[row] - expected[row]);
    Vectors.add(expected, 1, levels, 0, levels.length);
  }

  /** By row, its block's mean among the rows that are still there at a visit or later. */
  private double[] blockMeans(double[] values, int visit) {
    int[] lastSeen = lastSeen(visits.size() - 1);
    double[] present = weightsWhere(row -> lastSeen[row] >= visit);
    double[] totals = sumByBlock(row -> present[row]);
    double[] sums = sumByBlock(row -> present[row] * values[row]);
    Arrays.setAll(sums, block -> totals[block] > 0 ? sums[block] / totals[block] : 0);
    return IntStream.range(0, rows.length).mapToDouble(row -> sums[blockOf(row)]).toArray();
  }

  private double[] sumByBlock(IntToDoubleFunction value) {
    double[] sums = new double[design.blocks()];
    for (int row = 0; row < rows.length; row++) {
      sums[blockOf(row)] += value.applyAsDouble(row);
    }
    return sums;
  }

  private int blockOf(int row) {
    return design.blockOfRow()[rows[row]];
  }

  /** A visit that was missed before a later one that was not gets its prediction. */
  private double[] withHolesPredicted(int visit) {
    double[] values = visits.get(visit).clone();
    double[] ofSeen = weightsWhere(row -> !Double.isNaN(values[row]));
    int seen = (int) Arrays.stream(ofSeen).filter(weight -> weight > 0).count();
    if (seen < values.length) {
      Arrays.setAll(values, row -> ofSeen[row] > 0 ? values[row] : 0);
      int[] lastSeen = lastSeen(visits.size() - 1);
      boolean hasHoles =
          IntStream.range(0, values.length)
              .anyMatch(row -> ofSeen[row] == 0 && lastSeen[row] > visit);
      // Rows that are gone for good need only a value that leaves the column's scale alone.
      List<double[]> columns = hasHoles ? fewEnough(visit, seen) : List.of();
      double[] expected = new SmallRegression(columns, ofSeen, 0).predict(values);
      Arrays.setAll(values, row -> ofSeen[row] > 0 ? values[row] : expected[row]);
    }
    return values;
  }

  private List<double[]> fewEnough(int visit, int seen) {
    List<double[]> history = histories.get(visit);
    return history.subList(0, Math.min(history.size(), seen / ROWS_PER_COLUMN));
  }

  /** By row, the last visit attended up to a given one, or -1. */
  private int[] lastSeen(int upTo) {
    int[] last = new int[weights.length];
    Arrays.fill(last, -1);
    for (int visit = 0; visit <= upTo; visit++) {
      double[] values = visits.get(visit);
      for (int row = 0; row < last.length; row++) {
        last[row] = Double.isNaN(values[row]) ? last[row] : visit;
      }
    }
    return last;
  }

  private double[] weightsWhere(IntPredicate counts) {
    double[] kept = new double[weights.length];
    Arrays.setAll(kept, row -> counts.test(row) ? weights[row] : 0);
    return kept;
  }

  /** Standardizes a column in place, and gives null if it varies by no more than rounding. */
  private static double @Nullable [] standardized(double[] column) {
    double mean = Descriptives.mean(column);
    Arrays.setAll(column, row -> column[row] - mean);
    double spread = Math.sqrt(Vectors.dot(column, column) / column.length);
    Vectors.scale(column, 1 / spread);
    return spread > 1e-13 * Math.abs(mean) ? column : null;
  }
}
