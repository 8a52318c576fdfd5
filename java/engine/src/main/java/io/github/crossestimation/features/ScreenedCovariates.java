package io.github.crossestimation.features;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.run.Workers;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * Covariates with their outliers taken as missing. They use no outcome, so they can be made from
 * all the rows at once.
 *
 * @param screened the covariates themselves, if they have no outlier
 * @param ranked as normal scores; the same as {@code screened} if they were not asked for
 * @param outlierRows for each column, the rows whose values were taken as missing
 */
public record ScreenedCovariates(Covariates screened, Covariates ranked, int[][] outlierRows) {
  public static ScreenedCovariates of(Covariates covariates, boolean withRanks, Workers workers) {
    Column[] screened = covariates.columns().toArray(new Column[0]);
    Column[] ranked = screened.clone();
    int[][] outlierRows = new int[screened.length][0];
    forEachNumber(
        covariates,
        workers,
        (column, j) -> {
          screened[j] = column.screened;
          ranked[j] = withRanks ? column.ranked() : column.screened;
          outlierRows[j] = column.outlierRows;
        });
    Covariates own = orSame(covariates, screened);
    return new ScreenedCovariates(own, orSame(own, ranked), outlierRows);
  }

  /** Screened covariates with their other extreme values pulled in. */
  public static Covariates winsorized(Covariates covariates, Workers workers) {
    Column[] columns = covariates.columns().toArray(new Column[0]);
    forEachNumber(covariates, workers, (column, j) -> columns[j] = column.winsorized());
    return Covariates.wrap(covariates.rows(), List.of(columns), List.of());
  }

  private static void forEachNumber(
      Covariates covariates, Workers workers, ObjIntConsumer<ScreenedColumn> use) {
    List<Column> columns = covariates.columns();
    workers
        .forWork(100.0 * covariates.rows() * columns.size())
        .forEach(
            columns.size(),
            j -> {
              if (columns.get(j) instanceof Column.Numeric numeric) {
                use.accept(new ScreenedColumn(numeric), j);
              }
            });
  }

  /** Covariates that have not changed stay one object, so that their cross-products are shared. */
  private static Covariates orSame(Covariates given, Column[] columns) {
    return IntStream.range(0, columns.length).allMatch(j -> columns[j] == given.columns().get(j))
        ? given
        : Covariates.wrap(given.rows(), List.of(columns), List.of());
  }
}
