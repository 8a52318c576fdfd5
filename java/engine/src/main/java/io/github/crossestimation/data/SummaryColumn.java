package io.github.crossestimation.data;

import java.util.Arrays;
import java.util.List;

/**
 * What a summary knows of one covariate. Its moments hold a column for the number or for each
 * level, and then an indicator of missingness if any value has been missing.
 *
 * @param levels empty for a number
 * @param observed for a number, the count of values that were not missing
 * @param fill their mean, which stands in the moments for the missing ones
 */
record SummaryColumn(
    String name,
    boolean categorical,
    List<String> levels,
    boolean anyMissing,
    long observed,
    double fill) {
  static SummaryColumn of(Covariates covariates, int j) {
    boolean anyMissing = covariates.hasMissing(j);
    if (covariates.columns().get(j) instanceof Column.Categorical categorical) {
      return new SummaryColumn(covariates.name(j), true, categorical.levels(), anyMissing, 0, 0);
    }
    Column.Numeric column = (Column.Numeric) covariates.columns().get(j);
    long missing = anyMissing ? Arrays.stream(column.values()).filter(Double::isNaN).count() : 0;
    return new SummaryColumn(
        covariates.name(j),
        false,
        List.of(),
        anyMissing,
        column.length() - missing,
        Features.observedMean(column));
  }

  int valueColumns() {
    return categorical ? levels.size() : 1;
  }

  int width() {
    return valueColumns() + (anyMissing ? 1 : 0);
  }

  /** The columns of these covariates' moments, with the outcome's. */
  static int widthWithOutcome(List<SummaryColumn> columns) {
    return 1 + columns.stream().mapToInt(SummaryColumn::width).sum();
  }

  SummaryColumn merge(SummaryColumn other) {
    if (categorical != other.categorical) {
      throw new IllegalArgumentException(
          "Column `"
              + name
              + "` holds numbers in one summary and categories in the other. Read it with the same"
              + " type in every chunk.");
    }
    if (!levels.equals(other.levels)) {
      throw new IllegalArgumentException(
          "Column `"
              + name
              + "` has the levels "
              + Labels.list(levels)
              + " in one summary and "
              + Labels.list(other.levels)
              + " in the other. Give every chunk the same levels in the same order.");
    }
    long all = observed + other.observed;
    double mean = all == 0 ? 0 : fill + (other.fill - fill) * (other.observed / (double) all);
    return new SummaryColumn(name, categorical, levels, anyMissing || other.anyMissing, all, mean);
  }
}
