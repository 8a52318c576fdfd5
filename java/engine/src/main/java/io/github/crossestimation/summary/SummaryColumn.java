package io.github.crossestimation.summary;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.Labels;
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
public record SummaryColumn(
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

  static int width(List<SummaryColumn> columns) {
    return columns.stream().mapToInt(SummaryColumn::width).sum();
  }

  SummaryColumn merge(SummaryColumn other) {
    if (categorical != other.categorical && !isBlank() && !other.isBlank()) {
      throw differsInType();
    }

    long all = observed + other.observed;
    double mean = all == 0 ? 0 : fill + (other.fill - fill) * (other.observed / (double) all);
    boolean categories = isBlank() ? other.categorical : categorical;
    return new SummaryColumn(
        name,
        categories,
        LevelOrders.union(levels, other.levels),
        anyMissing || other.anyMissing,
        all,
        mean);
  }

  IllegalArgumentException differsInType() {
    return new IllegalArgumentException(
        "Column `"
            + name
            + "` holds numbers in one summary and categories in the other. Read it with the same"
            + " type in every chunk.");
  }

  /** Whether it has had no value, and so says nothing of its type. */
  private boolean isBlank() {
    return observed == 0 && levels.isEmpty();
  }

  /** For each column of a merged form of this, its place among this one's, or -1. */
  int[] placesOf(SummaryColumn merged) {
    int[] places = new int[merged.width()];
    Arrays.fill(places, -1);
    if (merged.categorical) {
      int[] codes = Labels.codes(name, levels.toArray(new String[0]), merged.levels);
      for (int level = 0; level < codes.length; level++) {
        places[codes[level]] = level;
      }
    } else if (!categorical) {
      places[0] = 0;
    }
    if (anyMissing) {
      places[places.length - 1] = valueColumns();
    }
    return places;
  }
}
