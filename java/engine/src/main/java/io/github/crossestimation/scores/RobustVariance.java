package io.github.crossestimation.scores;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.CommonSlopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sandwich variance of means that a regression on the same rows has adjusted: HC2, or with
 * clusters CR2. Each mean is a weighted sum of the outcomes, and a unit's deviation is that sum of
 * its residuals, as {@link Leverages} adjusts them.
 */
public final class RobustVariance {
  /** No more than this share of an effect's variance may lie where no residual can show it. */
  private static final double MOST_UNSEEN = 1e-6;

  private final RowCells cells;
  private final Design design;
  private final Keys keys;
  private final int[] unitOfRow;
  private final Groups units;

  /** The adjusted weights on the rows, by the entry of the first column's mean. */
  private final double[][] weights;

  /** By arm after the control, the degrees of freedom of its effect. */
  private final double[] dfs;

  /** The cells must be those of the regression's blocks. */
  public RobustVariance(RowCells cells, CommonSlopes regression, Workers workers) {
    this.cells = cells;
    design = regression.design();
    unitOfRow = Labels.Coded.of(design.independentUnitOfRow()).codes();
    units = Groups.of(unitOfRow, Groups.countOf(unitOfRow));
    Measurements nothing = cells.unadjusted(List.of(new double[design.rows()]));
    Pooling pooling = Pooling.bySize(new CrossEstimator(nothing));
    keys = pooling.keys;
    weights = new double[keys.size()][];
    Arrays.setAll(weights, entry -> weightsOnOutcomes(pooling, entry, regression));
    double[] wholes =
        IntStream.range(1, keys.arms())
            .mapToDouble(arm -> squares(ofEffect(weights, arm)))
            .toArray();
    Leverages leverages = new Leverages(regression);
    double[][] visible = leverages.adjust(weights, units, workers);

    dfs = new double[wholes.length];
    for (int arm = 1; arm < keys.arms(); arm++) {
      double[] seen = ofEffect(visible, arm);
      requireResiduals(squares(seen) / wholes[arm - 1]);
      dfs[arm - 1] =
          BellMcCaffrey.degreesOfFreedom(
              regression, leverages, unitOfRow, seen, ofEffect(weights, arm));
    }
  }

  /**
   * A column's residuals.
   *
   * @param unfitted those of a part of it that no slope has seen, which move only their own arm
   */
  public record Residuals(double[] fitted, double[] unfitted) {}

  /** The joint means of some columns with their predictions, given the columns' residuals. */
  public JointMeans means(Measurements data, List<Residuals> residuals) {
    JointMeans means = JointMeans.of(data);
    double[][] byEntry = new double[means.keys().size()][units.count()];
    for (int entry = 0; entry < byEntry.length; entry++) {
      Residuals own = residuals.get(entry / keys.size());
      int arm = keys.key(entry % keys.size()).arm();
      for (int row = 0; row < own.fitted.length; row++) {
        double residual = own.fitted[row] + (design.armOfRow()[row] == arm ? own.unfitted[row] : 0);
        byEntry[entry][unitOfRow[row]] += weights[entry % keys.size()][row] * residual;
      }
    }
    List<VarianceComponent> components = components(byEntry);
    // Arm means and ratios also feel the sampling of the covariates, which residuals do not show.
    CrossCovariance.components(JointMeans.of(data.averagePrediction()))
        .forEach(component -> components.add(component.sharing(means.keys())));
    Part.DegreesOfFreedom df = leastOf(dfs, means.keys());
    return means.withParts(List.of(new Part(components, df, Variable.NONE)));
  }

  /** The variances of all the effects on some columns with these residuals, added up. */
  public double total(List<double[]> residuals) {
    double sum = 0;
    for (int arm = 1; arm < keys.arms(); arm++) {
      double[] ofRows = ofEffect(weights, arm);
      for (double[] own : residuals) {
        double[] byUnit = new double[units.count()];
        IntStream.range(0, own.length)
            .forEach(row -> byUnit[unitOfRow[row]] += ofRows[row] * own[row]);
        sum += squares(byUnit);
      }
    }
    return sum;
  }

  private static Part.DegreesOfFreedom leastOf(double[] dfs, Keys keys) {
    return entries ->
        Arrays.stream(entries)
            .map(entry -> keys.key(entry).arm())
            .filter(arm -> arm > 0)
            .mapToDouble(arm -> dfs[arm - 1])
            .min()
            .orElse(Arrays.stream(dfs).min().orElseThrow());
  }

  /** An arm's weighted mean of the outcomes, less the slopes times its covariates' imbalance. */
  private double[] weightsOnOutcomes(Pooling pooling, int entry, CommonSlopes regression) {
    Layout layout = pooling.layout;
    Keys.Key key = keys.key(entry);
    double[] sizes = layout.weightsOfStrata();
    double[] plain = new double[design.rows()];
    double[] imbalance = new double[design.rows()];
    for (int row = 0; row < plain.length; row++) {
      int block = design.blockOfRow()[row];
      double weight = pooling.weights[key.scope()][block] * design.weight(row);
      boolean own = design.armOfRow()[row] == key.arm();
      plain[row] = own ? weight / layout.weights[layout.cell(block, key.arm())] : 0;
      imbalance[row] = plain[row] - weight / sizes[block];
    }
    Vectors.add(plain, -1, regression.throughSlopes(imbalance), 0, plain.length);
    return plain;
  }

  private double[] ofEffect(double[][] byEntry, int arm) {
    return Variable.sum(1, byEntry[keys.entry(0, arm)], -1, byEntry[keys.controlFor(0, arm)]);
  }

  private static double squares(double[] values) {
    return Vectors.dot(values, values);
  }

  private void requireResiduals(double shareSeen) {
    if (shareSeen < 1 - MOST_UNSEEN) {
      throw new Inestimable(
          "With these covariates, an analysis of covariance fits some "
              + design.unitName()
              + "s exactly, and cannot tell how much the effect varies.",
          "Use fewer covariates, or the learner Lasso.joint().");
    }
  }

  /** The units are named as the design's own variance names them, so that outcomes can covary. */
  private List<VarianceComponent> components(double[][] byEntry) {
    List<VarianceComponent> components = new ArrayList<>();
    if (design.clustersSpanCells()) {
      int[] clusters = Labels.Coded.of(design.independentUnitOfRow()).distinct();
      components.add(
          new VarianceComponent(clusters.length, byEntry, SamplingUnits.blocks(clusters)));
      return components;
    }
    Groups arms =
        Groups.of(
            Arrays.stream(design.cellOfUnit()).map(cell -> cell % design.arms()).toArray(),
            design.arms());
    int[] placeOfUnit = new int[design.units()];
    IntStream.range(0, design.rows())
        .forEach(row -> placeOfUnit[design.unitOfRow()[row]] = unitOfRow[row]);
    for (int arm = 0; arm < design.arms(); arm++) {
      int[] places = PlainArrays.pick(placeOfUnit, arms.members(arm));
      components.add(
          new VarianceComponent(
              places.length,
              Arrays.stream(byEntry)
                  .map(all -> PlainArrays.pick(all, places))
                  .toArray(double[][]::new),
              SamplingUnits.units(cells.layout(), arm)));
    }
    return components;
  }
}
