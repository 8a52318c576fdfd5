package io.github.crossestimation.infer;

import io.github.crossestimation.data.Folds;
import io.github.crossestimation.run.Internal;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one split of one outcome made of each row that was analysed, in the order that the rows were
 * given. A row with a frequency comes once for each of its units. Immutable.
 */
public final class RowValues {
  private final String outcome;
  private final int repeat;
  private final Columns columns;
  private final int givenRows;

  /**
   * The values, each by row.
   *
   * @param folds null if the learner used none
   * @param predictions by arm
   * @param influences by effect
   */
  @Internal
  public record Columns(
      int[] rows,
      int[] arms,
      int @Nullable [] folds,
      double[] observed,
      double[][] predictions,
      double[][] influences) {}

  @Internal
  public RowValues(String outcome, int repeat, Columns columns, int givenRows) {
    this.outcome = outcome;
    this.repeat = repeat;
    this.columns = columns;
    this.givenRows = givenRows;
  }

  /** The name of the outcome that these values are for. */
  public String outcome() {
    return outcome;
  }

  /** The number of the split, from 0. */
  public int repeat() {
    return repeat;
  }

  /** Each row's place among those that were given. With visits it is that of a unit's first row. */
  public int[] rows() {
    return columns.rows.clone();
  }

  /** Each row's arm, where the control is 0. */
  public int[] arms() {
    return columns.arms.clone();
  }

  /**
   * The folds of all the rows that were given, to be given back; null if the learner used none. A
   * row that was left out is in fold 0.
   */
  public @Nullable Folds folds() {
    int[] own = columns.folds;
    if (own == null) {
      return null;
    }
    int[] all = new int[givenRows];
    IntStream.range(0, own.length).forEach(k -> all[columns.rows[k]] = own[k]);
    return Folds.of(all);
  }

  /**
   * The column that was adjusted. It is the outcome itself for a mean, a ratio's numerator, and
   * otherwise a pseudo-outcome.
   */
  public double[] observed() {
    return columns.observed.clone();
  }

  /**
   * The predictions of that column under one arm. Only their differences enter the estimate, so one
   * constant has moved them to the arm's own level.
   *
   * @throws IndexOutOfBoundsException if there is no such arm
   */
  public double[] predictions(int arm) {
    return columns.predictions[arm].clone();
  }

  /**
   * The influence values of one of the whole trial's effects, on its own scale. Add them up within
   * each cluster or pair, if there are any: the root of the sum of squares, over the number of
   * rows, is then this split's standard error.
   *
   * @throws IndexOutOfBoundsException if there is no such effect
   */
  public double[] influence(int effect) {
    return columns.influences[effect].clone();
  }

  @Internal
  public Columns columns() {
    return columns;
  }

  int givenRows() {
    return givenRows;
  }
}
