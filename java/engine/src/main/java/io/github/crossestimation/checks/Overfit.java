package io.github.crossestimation.checks;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.learn.InfluentialRow;
import java.util.List;

/** Warns where a linear learner leaves clearly more variance than no adjustment would. */
public final class Overfit {
  /** The variance over the unadjusted one that is clear by itself, and if one row is the cause. */
  private static final double CLEARLY_MORE = 2;

  private static final double MORE_FROM_ONE_ROW = 1.25;

  /** Chance can add about this much, over the smallest arm's units, to the ratio. */
  private static final double CHANCE = 10;

  private Overfit() {}

  /** One warning, or none. In a tiny arm either variance may be anything by chance. */
  public static List<String> warnings(
      double varianceRatio, long smallestArm, InfluentialRow influentialRow) {
    double beyondChance = varianceRatio - CHANCE / smallestArm;
    if (!(beyondChance > MORE_FROM_ONE_ROW) || smallestArm <= FoldDealer.TINY_ARM) {
      return List.of();
    }
    InfluentialRow.Found found = influentialRow.find();
    boolean oneRow = found != null && found.share() > 0.5;
    if (!oneRow && beyondChance <= CLEARLY_MORE) {
      return List.of();
    }
    return List.of(
        "The adjustment left "
            + Labels.number(Math.round(10 * varianceRatio) / 10.0)
            + " times the variance of no adjustment."
            + (found == null
                ? ""
                : (oneRow ? " Most of the excess" : " The largest part of the excess")
                    + " comes from row "
                    + found.rowNumber()
                    + ", where `"
                    + found.column()
                    + "` is "
                    + Labels.number(found.value())
                    + ".")
            + (oneRow ? " Check that value" : " Use fewer covariates")
            + ", or give the rows to the default learner, which guards against this.");
  }
}
