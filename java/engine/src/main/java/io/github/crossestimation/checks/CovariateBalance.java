package io.github.crossestimation.checks;

import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.moments.PartStatistics;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How the covariates differ between the arms.
 *
 * @param columns the encoded columns' names; {@code sources} gives each one's covariate
 * @param statistics of the encoded columns, by arm
 */
public record CovariateBalance(
    List<String> covariates, List<String> columns, int[] sources, PartStatistics statistics) {

  /** By covariate: its columns' largest standardized difference between an arm and the control. */
  double[] imbalances(int arm) {
    PartStatistics.Pooled control = statistics.pool(0, -1, false);
    PartStatistics.Pooled own = statistics.pool(arm, -1, false);
    double[] largest = new double[covariates.size()];
    for (int j = 0; j < columns.size(); j++) {
      double squares = control.squares()[j] + own.squares()[j];
      double gap = Math.abs(own.means()[j] - control.means()[j]);
      largest[sources[j]] =
          Math.max(largest[sources[j]], squares > 0 ? gap / Math.sqrt(squares) : 0);
    }
    return largest;
  }

  /** For each column that varies within an arm, its standardized differences from the control. */
  public List<Adjustment.Balance> differences(long rows) {
    int arms = statistics.arms();
    List<PartStatistics.Pooled> byArm =
        IntStream.range(0, arms).mapToObj(arm -> statistics.pool(arm, -1, false)).toList();
    List<Adjustment.Balance> balance = new ArrayList<>();
    for (int j = 0; j < columns.size(); j++) {
      double squares = 0;
      for (PartStatistics.Pooled arm : byArm) {
        squares += arm.squares()[j];
      }
      double deviation = Math.sqrt(squares / (double) (rows - arms));
      Double[] differences = new Double[arms - 1];
      for (int arm = 1; arm < arms; arm++) {
        differences[arm - 1] = (byArm.get(arm).means()[j] - byArm.get(0).means()[j]) / deviation;
      }
      if (squares > 0) {
        balance.add(new Adjustment.Balance(columns.get(j), List.of(differences)));
      }
    }
    return List.copyOf(balance);
  }
}
