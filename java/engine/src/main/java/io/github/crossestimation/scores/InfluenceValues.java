package io.github.crossestimation.scores;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.TrialIndices;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.stream.IntStream;

/** Hands each sampling unit's deviation to its rows, which makes the influence values. */
public final class InfluenceValues {
  private InfluenceValues() {}

  /**
   * By row of a design, for a function of its joint means. A unit's rows share its value by their
   * weights. Variance that is borrowed, or that of the blocks' shares, belongs to no row.
   */
  public static double[] of(JointMeans means, Gradient gradient, Design design) {
    TrialIndices whole = design.indicesInTrial();
    int[] units = PlainArrays.pick(whole.units(), design.unitOfRow());
    int[] blocks =
        design.clustersSpanCells()
            ? design.independentUnitOfRow()
            : PlainArrays.pick(whole.blocks(), design.blockOfRow());
    double[] values = new double[design.rows()];
    for (VarianceComponent component : CrossCovariance.components(means).toList()) {
      if (component.units().varyThemselves()) {
        share(component, gradient, component.units().areBlocks() ? blocks : units, design, values);
      }
    }
    Vectors.scale(values, design.rows());
    return values;
  }

  private static void share(
      VarianceComponent component,
      Gradient gradient,
      int[] idOfRow,
      Design design,
      double[] values) {
    int[] ids = component.units().ids();
    double[] deviations = component.along(gradient);
    double[] totals = new double[Math.max(Groups.countOf(ids), Groups.countOf(idOfRow))];
    double[] weights = new double[totals.length];
    IntStream.range(0, ids.length).forEach(slot -> totals[ids[slot]] += deviations[slot]);
    IntStream.range(0, values.length).forEach(row -> weights[idOfRow[row]] += design.weight(row));
    for (int row = 0; row < values.length; row++) {
      values[row] += totals[idOfRow[row]] * design.weight(row) / weights[idOfRow[row]];
    }
  }
}
