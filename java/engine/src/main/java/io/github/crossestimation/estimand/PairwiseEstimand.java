package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * An effect that is defined only for two arms together, so that an arm has no value of its own.
 * Each arm is compared with the control on those two arms' rows alone, and has a column of
 * influence values in which the other arms have 0.
 */
interface PairwiseEstimand extends Estimand {
  /**
   * Each comparison's column. Several come after one for learners to predict, in which a row has
   * its own comparison's value, and a control the average of its values.
   */
  static List<double[]> columns(List<double[]> byComparison, int[] armOfRow) {
    List<double[]> columns = new ArrayList<>(byComparison);
    if (columns.size() > 1) {
      double[] learnt = new double[armOfRow.length];
      for (double[] column : byComparison) {
        Vectors.add(learnt, 1, column, 0, learnt.length);
      }
      Arrays.setAll(
          learnt, row -> armOfRow[row] == 0 ? learnt[row] / byComparison.size() : learnt[row]);
      columns.add(0, learnt);
    }
    return columns;
  }

  static int columnOf(int arm, JointMeans means) {
    return means.keys().arms() == 2 ? 0 : arm;
  }

  @Override
  default Linearized value(JointMeans means, IntUnaryOperator entries, List<String> arms) {
    return new Linearized(Double.NaN, Gradient.of(entries.applyAsInt(0)).times(Double.NaN));
  }

  @Override
  default Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    return Linearized.difference(means, columnOf(arm, means), arm);
  }
}
