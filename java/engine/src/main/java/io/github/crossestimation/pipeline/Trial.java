package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.PartStatistics;
import io.github.crossestimation.infer.Adjustment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A trial before any adjustment.
 *
 * @param slices the whole of it, and then its subgroups
 * @param proportion null unless the outcome's mean is one
 * @param sources for each encoded column, its covariate
 * @param statistics of the encoded columns, by arm
 */
record Trial(
    String design,
    String unitName,
    List<String> arms,
    Factorial factors,
    String outcome,
    Pilot pilot,
    boolean weighted,
    boolean modelsMissing,
    List<Slice> slices,
    double smallestOutcome,
    double largestOutcome,
    @Nullable Proportion proportion,
    List<String> covariates,
    List<String> columns,
    int[] sources,
    PartStatistics statistics) {
  boolean outcomeVaries() {
    return smallestOutcome < largestOutcome;
  }

  /** By covariate: its columns' largest standardized difference between an arm and the control. */
  double[] imbalances(int arm) {
    PartStatistics.Spread control = statistics.pool(0, -1, false);
    PartStatistics.Spread own = statistics.pool(arm, -1, false);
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
  List<Adjustment.Balance> balance() {
    List<PartStatistics.Spread> byArm =
        IntStream.range(0, arms.size()).mapToObj(arm -> statistics.pool(arm, -1, false)).toList();
    double freedom = (double) (Arrays.stream(slices.get(Slice.WHOLE).rows()).sum() - arms.size());
    List<Adjustment.Balance> balance = new ArrayList<>();
    for (int j = 0; j < columns.size(); j++) {
      double squares = 0;
      for (PartStatistics.Spread arm : byArm) {
        squares += arm.squares()[j];
      }
      Double[] differences = new Double[arms.size() - 1];
      for (int arm = 1; arm < arms.size(); arm++) {
        differences[arm - 1] =
            (byArm.get(arm).means()[j] - byArm.get(0).means()[j]) / Math.sqrt(squares / freedom);
      }
      if (squares > 0) {
        balance.add(new Adjustment.Balance(columns.get(j), List.of(differences)));
      }
    }
    return List.copyOf(balance);
  }
}
