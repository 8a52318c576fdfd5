package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Covariates in forms that no single value can throw off. They use no outcome, so they can be made
 * from all the rows at once.
 *
 * @param capped as they are, but for wild and extreme values
 * @param ranked as normal scores; the same as {@code capped} if they were not asked for
 * @param weights for each row, less than 1 where it has an extreme value; null if none has
 * @param extremes for each row, how many of its values are extreme
 * @param wildRows for each column, the rows whose values were taken as missing
 */
@Internal
public record TamedCovariates(
    Covariates capped,
    Covariates ranked,
    double @Nullable [] weights,
    int[] extremes,
    int[][] wildRows) {
  public static TamedCovariates of(Covariates covariates, boolean withRanks, Workers workers) {
    Column[] capped = covariates.columns().toArray(new Column[0]);
    Column[] ranked = capped.clone();
    double[] weights = PlainArrays.filled(covariates.rows(), 1);
    int[] extremes = new int[covariates.rows()];

    int[][] wildRows = new int[capped.length][0];
    workers
        .forWork(100.0 * covariates.rows() * capped.length)
        .forEach(
            capped.length,
            j -> {
              if (capped[j] instanceof Column.Numeric numeric) {
                TamedColumn column = new TamedColumn(numeric);
                capped[j] = column.capped();
                ranked[j] = withRanks ? column.ranked() : capped[j];
                wildRows[j] = column.wildRows;
                // Neither a count nor a least weight depends on the order of the columns.
                synchronized (weights) {
                  column.markExtremes(extremes, weights);
                }
              }
            });
    Covariates ofCapped = Covariates.wrap(covariates.rows(), List.of(capped), List.of());
    return new TamedCovariates(
        ofCapped,
        Arrays.equals(ranked, capped)
            ? ofCapped
            : Covariates.wrap(covariates.rows(), List.of(ranked), List.of()),
        Arrays.stream(weights).allMatch(weight -> weight == 1) ? null : weights,
        extremes,
        wildRows);
  }
}
