package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The arms' quantiles, and the columns whose means are their shares above those. Where some blocks
 * lack an arm, the control has a quantile, and a column, for each set of blocks that it is compared
 * in, which is a scope.
 */
record QuantileColumns(List<List<ArmQuantile>> byScope, List<double[]> columns) {
  interface OfArm {
    /** Finds an arm's quantile under some weights, and fills that arm's rows of a column. */
    ArmQuantile find(int arm, double[] weights, double[] above);
  }

  static QuantileColumns of(Design design, double @Nullable [] inverses, OfArm ofArm) {
    List<BitSet> ofArms =
        IntStream.range(0, design.arms()).mapToObj(arm -> ArmWeights.scope(design, arm)).toList();
    Function<BitSet, double[]> weightsIn =
        scope ->
            design.arms() == 1
                ? PlainArrays.filled(design.rows(), 1.0 / design.rows())
                : ArmWeights.of(design, scope, inverses);
    double[] usual = weightsIn.apply(ofArms.get(0));
    Function<BitSet, double[]> weights =
        scope -> scope.equals(ofArms.get(0)) ? usual : weightsIn.apply(scope);
    double[] ofTreated = new double[design.rows()];
    List<ArmQuantile> treated = new ArrayList<>();
    for (int arm = 1; arm < design.arms(); arm++) {
      treated.add(ofArm.find(arm, weights.apply(ofArms.get(arm)), ofTreated));
    }
    QuantileColumns found = new QuantileColumns(new ArrayList<>(), new ArrayList<>());
    // Scopes are numbered as the joint means' keys number them.
    for (BitSet scope : ofArms.stream().distinct().toList()) {
      double[] above = ofTreated.clone();
      List<ArmQuantile> byArm = new ArrayList<>(treated);
      byArm.add(0, ofArm.find(0, weights.apply(scope), above));
      found.byScope.add(byArm);
      found.columns.add(above);
    }
    return found;
  }
}
