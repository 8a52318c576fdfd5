package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RobustVariance;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.solvers.CommonSlopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An analysis of covariance of each of an outcome's columns. A subgroup has its own regression. */
final class AncovaFit implements Fit {
  private final RowColumns columns;
  private final Map<Integer, List<CommonSlopes.Fitted>> fits = new HashMap<>();

  /**
   * One slice's regressors, with their variance. They serve every outcome of a cohort.
   *
   * @param ofKnownSlopes the variance that would hold if no slope were estimated; null without
   *     blocks
   */
  record Regression(
      CommonSlopes slopes, RobustVariance variance, @Nullable RobustVariance ofKnownSlopes) {
    static Regression of(RowCohort cohort, int slice) {
      Design design = cohort.designOf(slice).pooled();
      Features features = cohort.covariates.pick(cohort.rowsOf(slice)).features();
      Features none = Covariates.none(design.rows()).features();
      CommonSlopes slopes = new CommonSlopes(design, features, cohort.workers);
      Function<CommonSlopes, RobustVariance> variance =
          own -> new RobustVariance(cohort.byBlock(slice), own, cohort.workers);
      return new Regression(
          slopes,
          variance.apply(slopes),
          cohort.designOf(slice).isBlocked()
              ? variance.apply(new CommonSlopes(design, none, cohort.workers))
              : null);
    }
  }

  AncovaFit(RowColumns columns) {
    this.columns = columns;
  }

  @Override
  public Observed measure(int slice, Strata strata) {
    RowCells cells =
        slice == Slice.WHOLE
            ? columns.cohort.cells(strata, columns.cohort.unsplit())
            : columns.cohort.byBlock(slice);
    List<double[]> values = columns.of(slice).values();
    List<Measurements.Measured> measured = new ArrayList<>();
    for (CommonSlopes.Fitted fitted : fitsIn(slice)) {
      measured.add(cells.measure(cells.measure(values.get(measured.size())), byArm(fitted)));
    }
    return new Observed(
        new Measurements(cells.layout(), measured), columns.of(slice).byBlock().estimand());
  }

  @Override
  public JointMeans means(int slice, Measurements data, Function<Measurements, JointMeans> usual) {
    return means(slice, data, residualsIn(slice));
  }

  @Override
  public JointMeans beside(double[] column, Function<Measurements, JointMeans> usual) {
    Measurements own = measure(Slice.WHOLE, strata()).measurements();
    Measurements other = columns.cohort.byBlock(Slice.WHOLE).unadjusted(List.of(column));
    return means(
        Slice.WHOLE,
        new Measurements(own.layout(), List.of(own.columns().get(0), other.columns().get(0))),
        List.of(
            residualsIn(Slice.WHOLE).get(0),
            new RobustVariance.Residuals(
                new double[column.length], aboutArms(column, Slice.WHOLE))));
  }

  /**
   * A regression's residuals do not show how a block's units vary together. So with blocks the
   * variance is the design's own, times what estimating the slopes adds to the robust one.
   */
  private JointMeans means(int slice, Measurements data, List<RobustVariance.Residuals> residuals) {
    Regression regression = columns.cohort.regression(slice);
    if (regression.ofKnownSlopes == null) {
      return regression.variance.means(data, residuals);
    }
    List<double[]> fitted = fitsIn(slice).stream().map(CommonSlopes.Fitted::residuals).toList();
    double ratio = regression.variance.total(fitted) / regression.ofKnownSlopes.total(fitted);
    return JointMeans.of(data)
        .widened(PlainArrays.filled(columns.cohort.design.arms(), ratio > 1 ? ratio : 1));
  }

  private List<RobustVariance.Residuals> residualsIn(int slice) {
    List<RobustVariance.Residuals> all = new ArrayList<>();
    for (CommonSlopes.Fitted fitted : fitsIn(slice)) {
      double[] shift =
          all.isEmpty() ? aboutArms(shiftIn(slice), slice) : new double[fitted.residuals().length];
      all.add(new RobustVariance.Residuals(fitted.residuals(), shift));
    }
    return all;
  }

  /**
   * What a delta has added to the first column. No learner sees that, and neither do the slopes.
   */
  private double[] shiftIn(int slice) {
    MissingRows missing = columns.missingRows();
    double[] none = new double[columns.cohort.designOf(slice).rows()];
    return missing == null ? none : missing.shifted(List.of(none), slice).get(0);
  }

  private double[] aboutArms(double[] column, int slice) {
    return new GroupCentring(columns.cohort.designOf(slice).armOfRow()).centre(column);
  }

  @Override
  public Strata strata() {
    return Strata.BLOCKS;
  }

  /** The robust variance allows for the slopes itself. */
  @Override
  public double[] slopesSpent() {
    return new double[columns.cohort.design.arms()];
  }

  @Override
  public Diagnostics diagnostics() {
    return Diagnostics.of(fitsIn(Slice.WHOLE).get(0).importance(), List.of());
  }

  @Override
  public FittedRows rows() {
    return new FittedRows(
        columns.cohort.design,
        null,
        columns.of(Slice.WHOLE).values().get(0),
        byArm(fitsIn(Slice.WHOLE).get(0)));
  }

  private List<CommonSlopes.Fitted> fitsIn(int slice) {
    int covariates = columns.cohort.covariates.columns().size();
    return fits.computeIfAbsent(
        slice,
        unused -> {
          List<double[]> values = new ArrayList<>(columns.of(slice).values());
          values.set(0, values.get(0).clone());
          Vectors.add(values.get(0), -1, shiftIn(slice), 0, values.get(0).length);
          return values.stream()
              .map(own -> columns.cohort.regression(slice).slopes().fit(own, covariates))
              .toList();
        });
  }

  private double[][] byArm(CommonSlopes.Fitted fitted) {
    double[][] predictions = new double[columns.cohort.design.arms()][];
    Arrays.fill(predictions, fitted.predictions());
    return predictions;
  }
}
