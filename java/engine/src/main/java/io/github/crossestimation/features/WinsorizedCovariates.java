package io.github.crossestimation.features;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Covariates made robust to outliers, by winsorizing and by ranking. They use no outcome, so they
 * can be made from all the rows at once.
 *
 * @param winsorized with outliers made missing, and other extreme values pulled in
 * @param ranked as normal scores; the same as {@code winsorized} if they were not asked for
 * @param weights for each row, less than 1 where it has an extreme value; null if none has
 * @param extremes for each row, how many of its values are extreme
 * @param outlierRows for each column, the rows whose values were taken as missing
 */
public record WinsorizedCovariates(
    Covariates winsorized,
    Covariates ranked,
    double @Nullable [] weights,
    int[] extremes,
    int[][] outlierRows) {
  public static WinsorizedCovariates of(Covariates covariates, boolean withRanks, Workers workers) {
    Column[] winsorized = covariates.columns().toArray(new Column[0]);
    Column[] ranked = winsorized.clone();
    double[] weights = PlainArrays.filled(covariates.rows(), 1);
    int[] extremes = new int[covariates.rows()];

    int[][] outlierRows = new int[winsorized.length][0];
    workers
        .forWork(100.0 * covariates.rows() * winsorized.length)
        .forEach(
            winsorized.length,
            j -> {
              if (winsorized[j] instanceof Column.Numeric numeric) {
                WinsorizedColumn column = new WinsorizedColumn(numeric);
                winsorized[j] = column.winsorized();
                ranked[j] = withRanks ? column.ranked() : winsorized[j];
                outlierRows[j] = column.outlierRows;
                // Neither a count nor a least weight depends on the order of the columns.
                synchronized (weights) {
                  column.markExtremes(extremes, weights);
                }
              }
            });
    Covariates ofCapped = Covariates.wrap(covariates.rows(), List.of(winsorized), List.of());
    return new WinsorizedCovariates(
        ofCapped,
        Arrays.equals(ranked, winsorized)
            ? ofCapped
            : Covariates.wrap(covariates.rows(), List.of(ranked), List.of()),
        Arrays.stream(weights).allMatch(weight -> weight == 1) ? null : weights,
        extremes,
        outlierRows);
  }
}
