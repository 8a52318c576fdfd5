package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.RareValues;
import io.github.crossestimation.run.Switches;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds whether most of an arm or the control has one value, with under ten of its rows at any
 * other. One more such row would move the arm's mean by far more than its variance shows. Rows of
 * weight 0 do not count.
 *
 * <p>Each {@code describe} gives the pair that {@link RareValues} needs, for an effect that rises
 * with the arm's outcomes and falls with the control's.
 *
 * @param arm the one that is compared with the control
 */
record SparseArms(double[] outcomes, double[] weights, int[] armOfRow, int arm) {
  private static final List<RareValues.Arm> NEITHER =
      List.of(RareValues.Arm.NONE, RareValues.Arm.NONE);

  /** What a row of one of the two arms would add to its mean, if it had some outcome. */
  interface Score {
    double of(int own, double outcome);
  }

  /** For means of outcomes that may lie anywhere in a range. */
  List<RareValues.Arm> describe(double[] range) {
    return describe(outcomes, (own, outcome) -> outcome, () -> range);
  }

  /** Describes the arms for means of outcomes that lie within the range of those seen. */
  List<RareValues.Arm> describe() {
    return describe(outcomes, (own, outcome) -> outcome);
  }

  /** Describes the arms for means of the rows' {@code scores}. */
  List<RareValues.Arm> describe(double[] scores, Score score) {
    return describe(scores, score, this::rangeSeen);
  }

  private List<RareValues.Arm> describe(
      double[] scores, Score score, Supplier<double[]> ofOutcomes) {
    if (!(isSparse(0) || isSparse(arm))
        || rows(0).findAny().isEmpty()
        || rows(arm).findAny().isEmpty()) {
      return NEITHER;
    }
    double[] range = ofOutcomes.get();
    return range[0] == range[1]
        ? NEITHER
        : IntStream.of(0, arm)
            .mapToObj(
                own -> describeArm(own, scores, score.of(own, range[0]), score.of(own, range[1])))
            .toList();
  }

  /**
   * A sparse arm's mean moves as its rows go to an end of the range, which adds the most variance.
   * Another's moves as its own distribution is tilted, so its variance follows its skew.
   */
  private RareValues.Arm describeArm(int own, double[] scores, double least, double most) {
    double origin = scores[rows(own).findFirst().orElseThrow()];
    double mean = origin + average(own, row -> scores[row] - origin);
    double variance = average(own, row -> Math.pow(scores[row] - mean, 2));
    boolean toEnds = variance == 0 || isSparse(own);
    double skew = toEnds ? 0 : average(own, row -> Math.pow(scores[row] - mean, 3)) / variance;
    double down = toEnds ? towardEnd(mean - least, variance) : -skew;
    double up = toEnds ? towardEnd(most - mean, variance) : skew;
    return new RareValues.Arm(size(own), variance, own == 0 ? up : down, own == 0 ? down : up);
  }

  private static double towardEnd(double distance, double variance) {
    return distance > 0 ? distance - variance / distance : 0;
  }

  private boolean isSparse(int own) {
    // The majority vote of Boyer and Moore, with weights.
    double leader = Double.NaN;
    double lead = 0;
    for (int row = 0; row < outcomes.length; row++) {
      if (counts(own, row)) {
        lead += outcomes[row] == leader ? weights[row] : -weights[row];
        leader = lead < 0 ? outcomes[row] : leader;
        lead = Math.abs(lead);
      }
    }
    double usual = leader;
    double others = average(own, row -> outcomes[row] == usual ? 0 : 1);
    return others < 0.5 && others * size(own) < Switches.RARE_ROWS;
  }

  double average(int own, IntToDoubleFunction ofRow) {
    double sum = 0;
    double total = 0;
    for (int row = 0; row < weights.length; row++) {
      if (counts(own, row)) {
        sum += weights[row] * ofRow.applyAsDouble(row);
        total += weights[row];
      }
    }
    return sum / total;
  }

  /** Kish's effective number of rows. */
  private double size(int own) {
    return rows(own).mapToDouble(row -> weights[row]).sum() / average(own, row -> weights[row]);
  }

  private double[] rangeSeen() {
    DoubleSummaryStatistics seen =
        IntStream.concat(rows(0), rows(arm)).mapToDouble(row -> outcomes[row]).summaryStatistics();
    return new double[] {seen.getMin(), seen.getMax()};
  }

  private IntStream rows(int own) {
    return IntStream.range(0, weights.length).filter(row -> counts(own, row));
  }

  private boolean counts(int own, int row) {
    return armOfRow[row] == own && weights[row] > 0;
  }
}
