package io.github.crossestimation.checks;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.scores.BalanceTest;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.trial.Notes;
import java.util.Arrays;
import java.util.List;

/** Warns where treatment seems to have decided how many rows a cluster has. */
public final class ClusterSizeCheck {
  private ClusterSizeCheck() {}

  public static void run(Design design, Notes notes) {
    if (!design.assignsWholeClusters()) {
      return;
    }
    double[] sizes = Arrays.stream(design.rowsOfUnits()).asDoubleStream().toArray();
    if (Descriptives.isConstant(sizes)) {
      return;
    }
    Design units = Designs.unweightedUnits(design);
    RowCells cells = new RowCells(units, units.blockOfRow());
    JointMeans means = JointMeans.of(cells.unadjusted(List.of(sizes)));
    for (int arm = 1; arm < design.arms(); arm++) {
      BalanceTest test = BalanceTest.of(means, cells.layout(), arm, means.againstControl(0, arm));
      if (Math.abs(test.difference()) > 1e-8 && test.isBeyondChance(design.arms() - 1)) {
        notes.warn(
            "Clusters have "
                + meanSize(means, arm)
                + " rows on average in arm \""
                + design.armLabels().get(arm)
                + "\" and "
                + meanSize(means, 0)
                + " in the control, which differ beyond chance. If treatment changed which rows"
                + " exist, a mean over rows compares unlike rows, and covariates measured on them"
                + " can bias it. Give one row for each cluster, with its total, its count of rows"
                + " and covariates from before treatment, and analyse an Outcome.ratio() of the"
                + " first two.");
        return;
      }
    }
  }

  private static String meanSize(JointMeans means, int arm) {
    double size = means.mean(means.keys().entry(0, arm));
    return Labels.number(Math.round(100 * size) / 100.0);
  }
}
