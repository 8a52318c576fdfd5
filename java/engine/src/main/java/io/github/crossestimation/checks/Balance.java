package io.github.crossestimation.checks;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.Assignments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Whether some columns differ between the arms more than the design would make them, by the omnibus
 * statistic of Hansen and Bowers (2008) on the units' totals. It is referred to the design's own
 * assignments, or where that would be slow and the units are many, to chi-squared.
 */
final class Balance {
  private static final int DRAWS = 1999;
  private static final double MOST_VALUES_TO_DEAL = 2e6;

  /** With more columns, or fewer than two units for each, they are taken as uncorrelated. */
  private static final int MOST_COLUMNS_TO_WHITEN = 300;

  private final Design design;
  private final Assignments assignments;
  private final List<Column.Numeric> columns = new ArrayList<>();

  /** For each of those, its place among the columns given. */
  private final int[] kept;

  /** By arm and column: the mean of the arm's total over all assignments, and its variance. */
  private final double[][] expected;

  private final double[][] variances;
  private final double[] shares;
  private final @Nullable Whitening whitening;

  /** {@code given} have a value for each unit. */
  static Imbalance test(Design design, List<Column.Numeric> given, Workers workers) {
    Balance balance = new Balance(design, given, workers);
    int[] observed = balance.assignments.observed;
    double statistic = balance.statistic(balance.scores(observed));
    double[][] scores = balance.scores(observed);
    double[] pValues = balance.pValues(scores, statistic, workers);
    return new Imbalance(balance.kept, scores, statistic, pValues[0], pValues[1]);
  }

  private Balance(Design design, List<Column.Numeric> given, Workers workers) {
    this.design = design;
    assignments = new Assignments(design, DRAWS);
    shares =
        IntStream.range(0, design.arms())
            .mapToDouble(arm -> design.unitsInArm(arm) / (double) design.units())
            .toArray();
    expected = new double[design.arms()][given.size()];
    variances = new double[design.arms()][given.size()];
    int[] blockOfUnit =
        Arrays.stream(design.cellOfUnit()).map(cell -> cell / design.arms()).toArray();
    GroupCentring blocks = new GroupCentring(blockOfUnit);
    double[][] chances = chances();
    IntStream.Builder places = IntStream.builder();
    for (int j = 0; j < given.size(); j++) {
      Column.Numeric column =
          given.get(j) instanceof Column.Dense dense
              ? new Column.Dense(blocks.centre(dense.values()))
              : given.get(j);
      if (measure(column, blockOfUnit, chances)) {
        columns.add(column);
        places.add(j);
      }
    }
    kept = places.build().toArray();
    whitening =
        columns.size() <= Math.min(MOST_COLUMNS_TO_WHITEN, design.units() / 2)
            ? whitening(blocks, blockOfUnit, chances, workers)
            : null;
  }

  /** The p-value of the omnibus statistic, and then that of the largest score. */
  private double[] pValues(double[][] observed, double statistic, Workers workers) {
    if (columns.isEmpty()) {
      return new double[] {Double.NaN, Double.NaN};
    }
    if (whitening != null
        && columns.stream().mapToDouble(column -> column.values().length).sum() + design.units()
            > MOST_VALUES_TO_DEAL) {
      return new double[] {
        whitening.pValue(statistic, design.arms()), Imbalance.bonferroni(observed)
      };
    }
    double largest = Imbalance.largest(observed);
    long[] counts =
        assignments.count(
            () ->
                new Assignments.Counter() {
                  private final long[] extreme = new long[2];

                  @Override
                  public void visit(int[] order) {
                    double[][] scores = scores(order);
                    extreme[0] += Assignments.reaches(statistic(scores), statistic) ? 1 : 0;
                    extreme[1] += Assignments.reaches(Imbalance.largest(scores), largest) ? 1 : 0;
                  }

                  @Override
                  public long[] counts() {
                    return extreme;
                  }
                },
            1,
            workers);
    return Arrays.stream(counts).mapToDouble(assignments::pValue).toArray();
  }

  private double[][] scores(int[] order) {
    int[] armOfUnit = new int[order.length];
    for (int turn = 0; turn < assignments.armOfTurn.length; turn++) {
      for (int place = assignments.starts[turn]; place < assignments.starts[turn + 1]; place++) {
        armOfUnit[order[place]] = assignments.armOfTurn[turn];
      }
    }
    double[][] scores = new double[design.arms()][columns.size()];
    double[] totals = new double[design.arms()];
    for (int j = 0; j < columns.size(); j++) {
      double[] values = columns.get(j).values();
      int[] units = columns.get(j) instanceof Column.Sparse sparse ? sparse.rows() : null;
      Arrays.fill(totals, 0);
      for (int k = 0; k < values.length; k++) {
        totals[armOfUnit[units == null ? k : units[k]]] += values[k];
      }
      for (int arm = 0; arm < totals.length; arm++) {
        scores[arm][j] =
            variances[arm][j] > 0
                ? (totals[arm] - expected[arm][j]) / Math.sqrt(variances[arm][j])
                : 0;
      }
    }
    return scores;
  }

  private double statistic(double[][] scores) {
    return Imbalance.statistic(scores, shares, whitening);
  }

  /** By block: each arm's share of its units, and last their number. */
  private double[][] chances() {
    double[][] chances = new double[design.blocks()][design.arms() + 1];
    for (int block = 0; block < chances.length; block++) {
      for (int arm = 0; arm < design.arms(); arm++) {
        chances[block][arm] = design.unitsIn(block, arm);
      }
      double units = Vectors.sum(chances[block]);
      Vectors.scale(chances[block], 1 / units);
      chances[block][design.arms()] = units;
    }
    return chances;
  }

  /**
   * Records the next column's expectations and variances; false if no assignment would change its
   * totals.
   */
  private boolean measure(Column.Numeric column, int[] blockOfUnit, double[][] chances) {
    double[] sums = new double[chances.length];
    double[] squares = new double[chances.length];
    double[] values = column.values();
    for (int k = 0; k < values.length; k++) {
      int block = blockOfUnit[column instanceof Column.Sparse sparse ? sparse.rows()[k] : k];
      sums[block] += values[k];
      squares[block] += values[k] * values[k];
    }
    int j = columns.size();
    boolean varies = false;
    for (int arm = 0; arm < design.arms(); arm++) {
      expected[arm][j] = 0;
      variances[arm][j] = 0;
      for (int block = 0; block < chances.length; block++) {
        double scatter = squares[block] - sums[block] * sums[block] / chances[block][design.arms()];
        expected[arm][j] += chances[block][arm] * sums[block];
        variances[arm][j] +=
            scatter > 1e-12 * squares[block] ? spread(chances[block], arm) * scatter : 0;
      }
      varies |= variances[arm][j] > 0;
    }
    return varies;
  }

  private static double spread(double[] chances, int arm) {
    return Imbalance.spread(chances[arm], chances[chances.length - 1]);
  }

  /** The whitening by the correlation of the columns' totals. */
  private Whitening whitening(
      GroupCentring blocks, int[] blockOfUnit, double[][] chances, Workers workers) {
    double[] ofBlock =
        Arrays.stream(chances)
            .mapToDouble(
                own -> IntStream.range(0, design.arms()).mapToDouble(arm -> spread(own, arm)).sum())
            .toArray();
    int[] zeros = new int[blockOfUnit.length];
    Moments moments =
        Moments.of(
            columns.stream().map(blocks::centre).toList(),
            new Parts(zeros, 1, zeros, 1, PlainArrays.pick(ofBlock, blockOfUnit)),
            workers)[0][0];
    return new Whitening(columns.size(), moments::scatter);
  }
}
