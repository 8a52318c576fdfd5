package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Covariates as complete numeric columns, for linear models. A category becomes sparse indicators,
 * so thousands of levels cost no more than two.
 */
@Internal
public final class Features {
  /** What a column's name adds to its covariate's where that covariate is missing. */
  public static final String MISSING = "_missing";

  private final Covariates covariates;
  private final List<Column.Numeric> columns = new ArrayList<>();
  private final List<String> suffixes = new ArrayList<>();
  private int[] sources = new int[16];

  /**
   * Each column's mean, which is NaN until it is asked for. Threads that race here write the same
   * value.
   */
  private double[] means = {};

  private Features(Covariates covariates) {
    this.covariates = covariates;
  }

  /**
   * Encodes the covariates. With {@code everyLevel}, unused levels keep a column too, so that
   * chunks line up.
   */
  public static Features encode(Covariates covariates, boolean everyLevel) {
    Features features = new Features(covariates);
    for (int j = 0; j < covariates.columns().size(); j++) {
      Column column = covariates.columns().get(j);
      if (column instanceof Column.Categorical categorical) {
        features.addIndicators(j, categorical, everyLevel);
      } else if (covariates.hasMissing(j)) {
        features.add(j, "", filled((Column.Numeric) column));
        features.add(j, MISSING, missingIndicator((Column.Numeric) column));
      } else {
        features.add(j, "", (Column.Numeric) column);
      }
    }
    features.means = PlainArrays.filled(features.size(), Double.NaN);
    return features;
  }

  public List<Column.Numeric> columns() {
    return Collections.unmodifiableList(columns);
  }

  public double mean(int index) {
    if (Double.isNaN(means[index])) {
      Column.Numeric column = columns.get(index);
      means[index] =
          column instanceof Column.Sparse
              ? Vectors.sum(column.values()) / column.length()
              : Descriptives.mean(column.values());
    }
    return means[index];
  }

  public int size() {
    return columns.size();
  }

  public List<String> names() {
    return IntStream.range(0, size())
        .mapToObj(j -> covariates.name(sources[j]) + suffixes.get(j))
        .toList();
  }

  /** For each column, the covariate that it came from. */
  public int[] sources() {
    return Arrays.copyOf(sources, size());
  }

  /** The levels that get an indicator: those in use, but of two only the second. */
  public static int[] indicatedLevels(int levels, IntPredicate used) {
    int[] inUse = IntStream.range(0, levels).filter(used).toArray();
    return inUse.length == 2 ? new int[] {inUse[1]} : inUse;
  }

  /** The mean of the values that are not missing, or 0 if there are none. */
  public static double observedMean(Column.Numeric column) {
    double[] values = column.values();
    double[] observed =
        Double.isNaN(Vectors.sum(values))
            ? Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray()
            : values;
    int zeros = column.length() - column.values().length;
    return observed.length == 0
        ? 0
        : Descriptives.mean(observed) * (observed.length / (double) (observed.length + zeros));
  }

  private static Column.Numeric filled(Column.Numeric column) {
    double mean = observedMean(column);
    return column.withValues(
        Arrays.stream(column.values()).map(value -> Double.isNaN(value) ? mean : value).toArray());
  }

  private static Column.Numeric missingIndicator(Column.Numeric column) {
    double[] values = column.values();
    return indicator(
        column.length(),
        IntStream.range(0, values.length)
            .filter(k -> Double.isNaN(values[k]))
            .map(k -> column instanceof Column.Sparse sparse ? sparse.rows()[k] : k)
            .toArray());
  }

  private static Column.Numeric indicator(int length, int[] rows) {
    return new Column.Sparse(length, rows, PlainArrays.filled(rows.length, 1));
  }

  private void addIndicators(int source, Column.Categorical column, boolean everyLevel) {
    int named = column.levels().size();
    int levels = covariates.hasMissing(source) ? named + 1 : named;
    Groups rows =
        Groups.of(
            Arrays.stream(column.codes()).map(code -> code < 0 ? named : code).toArray(), levels);
    for (int level :
        everyLevel ? PlainArrays.indices(levels) : indicatedLevels(levels, l -> rows.size(l) > 0)) {
      add(
          source,
          level == named ? MISSING : column.levels().get(level),
          indicator(column.length(), rows.members(level)));
    }
  }

  private void add(int source, String suffix, Column.Numeric column) {
    if (size() == sources.length) {
      sources = Arrays.copyOf(sources, 2 * size());
    }
    sources[size()] = source;
    suffixes.add(suffix);
    // A mostly full column may have a huge mean, which only explicit centring removes accurately.
    boolean mostlyFull =
        column instanceof Column.Sparse && column.values().length > column.length() / 2;
    columns.add(mostlyFull ? new Column.Dense(column.toArray()) : column);
  }
}
