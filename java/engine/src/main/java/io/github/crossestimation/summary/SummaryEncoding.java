package io.github.crossestimation.summary;

import io.github.crossestimation.data.Features;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.moments.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns a summary's columns into those that {@link Features} would give some of its rows. */
public final class SummaryEncoding {
  private final List<String> covariates = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final int width;
  private final int[] picks;
  private final int[] sources;

  /** By encoded column: the mean of these rows' values, less that of all, which fills the gaps. */
  private final double[] refills;

  /** {@code rows} are the unweighted moments of those rows. */
  public SummaryEncoding(Summary summary, Moments rows) {
    width = summary.width();
    picks = new int[width];
    sources = new int[width];
    refills = new double[width];
    int at = 0;
    for (SummaryColumn column : summary.covariates()) {
      add(column, at, rows);
      at += column.width();
    }
  }

  private void add(SummaryColumn column, int first, Moments rows) {
    double missing = column.anyMissing() ? rows.mean(first + column.valueColumns()) : 0;
    if (!column.categorical() && missing > 0 && missing < 1) {
      refills[names.size()] = (rows.mean(first) - column.fill()) / (1 - missing);
    }
    for (int k :
        column.categorical()
            ? Features.indicatedLevels(column.width(), level -> rows.mean(first + level) > 0)
            : PlainArrays.indices(missing > 0 ? 2 : 1)) {
      picks[names.size()] = first + k;
      sources[names.size()] = covariates.size();
      names.add(
          column.name()
              + (k == column.valueColumns()
                  ? Features.MISSING
                  : column.categorical() ? column.levels().get(k) : ""));
    }
    covariates.add(column.name());
  }

  public List<String> covariates() {
    return covariates;
  }

  public List<String> names() {
    return names;
  }

  /** For each encoded column, the covariate that it came from. */
  public int[] sources() {
    return Arrays.copyOf(sources, names.size());
  }

  /** New moments, of the encoded columns and then of a run of the summary's. */
  public Moments encode(Moments cell, int first, int count) {
    int[] columns = Arrays.copyOf(picks, names.size() + count);
    for (int k = 0; k < count; k++) {
      columns[names.size() + k] = first + k;
    }
    return cell.refilled(columns, Arrays.copyOf(refills, names.size()));
  }

  /** Slopes on the encoded columns, as coefficients of the summary's. */
  public double[] decode(double[] slopes) {
    double[] coefficients = new double[width];
    for (int j = 0; j < names.size(); j++) {
      coefficients[picks[j]] += slopes[j];
      coefficients[picks[j] + 1] += refills[j] * slopes[j];
    }
    return coefficients;
  }
}
