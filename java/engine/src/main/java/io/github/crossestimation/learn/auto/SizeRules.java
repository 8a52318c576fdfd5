package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.learn.Boosting;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.learn.Splits;
import io.github.crossestimation.trees.CrossFittedBoosting;
import java.util.List;

/**
 * The default's folds, repeats and members for an experiment of a given size. Larger data needs
 * fewer folds and repeats for the same precision, and can take larger steps. vignettes/default.md
 * has these as a table.
 *
 * @param covariates as they were given
 * @param columns once categories are encoded
 * @param values those that the columns store
 */
public record SizeRules(Design design, int covariates, int columns, double values) {
  private static final int FEWEST_UNITS_IN_AN_ARM = 5;
  private static final int FEWEST_UNITS_FOR_OWN_SLOPES = 8;
  private static final int FEWEST_FOLDS = 3;
  private static final double ROWS_FOR_ALL_FOLDS = 1e5;
  private static final int MOST_COLUMNS_TO_AVERAGE = 100;
  private static final double MOST_VALUES_TO_RANK_IF_WIDE = 5e6;
  private static final int VERY_WIDE = 4000;
  private static final double MOST_VALUES_IF_VERY_WIDE = 2e7;
  private static final int FEWEST_ROWS_FOR_TREES = 100;
  private static final double VALUES_TO_BOOST_ON = 5e6;
  private static final int MOST_ROWS_TO_BOOST_ON = 120_000;
  private static final double ROWS_FOR_SMALL_STEPS = 2500;
  private static final double LEAST_PROGRESS = 1e-3;

  public static SizeRules of(Experiment experiment) {
    List<Column.Numeric> columns = experiment.covariates().features().columns();
    return new SizeRules(
        experiment.design(),
        experiment.covariates().columns().size(),
        columns.size(),
        columns.stream().mapToDouble(column -> column.values().length).sum());
  }

  /** Many columns make the split matter most, so beyond some fifty they cost it fewer repeats. */
  public Splits splits() {
    FoldDealer dealer = FoldDealer.fine(design);
    int filled = design.isBlocked() ? dealer.defaultCount() : dealer.mostFolds();
    double worthwhile =
        Math.min(
            FoldDealer.MOST_DEFAULT_FOLDS,
            Math.max(FEWEST_FOLDS, ROWS_FOR_ALL_FOLDS / design.rows()));
    return new Splits(
        dealer,
        design.unitsInSmallestArm() < FEWEST_UNITS_IN_AN_ARM
            ? 0
            : Math.min(filled, (int) worthwhile),
        Splits.repeatsFor(
            design.rows(), Math.max(Math.min(columns, 50 + columns / 10), 5 * design.arms())));
  }

  /**
   * Slopes from an arm's few other units tie its residuals together, and shorten the interval. On
   * wide data there is no member to take their place.
   */
  boolean fitsSlopesByArm() {
    return !hasTinyArm() || !averagesRidge();
  }

  /** Such an arm cannot show a curve either. */
  boolean hasTinyArm() {
    return design.unitsInSmallestArm() < FEWEST_UNITS_FOR_OWN_SLOPES;
  }

  /** Averaging ridge fits costs the cube of the columns. */
  boolean averagesRidge() {
    return columns <= MOST_COLUMNS_TO_AVERAGE;
  }

  /** The line has slopes for each arm, so the arms multiply that cost. */
  boolean averagesRidgeByArm() {
    return (double) columns * design.arms() <= MOST_COLUMNS_TO_AVERAGE;
  }

  boolean ranks() {
    return averagesRidge() || values <= MOST_VALUES_TO_RANK_IF_WIDE;
  }

  boolean isTooWideButForTheLasso() {
    return columns > VERY_WIDE && values > MOST_VALUES_IF_VERY_WIDE;
  }

  boolean isTooSmallForTrees() {
    return design.rows() < FEWEST_ROWS_FOR_TREES;
  }

  /** The sample that could be afforded would have fewer rows than columns. */
  boolean isTooWideForTrees() {
    return rowsToBoostOn() < Math.min(design.rows(), covariates);
  }

  Boosting boosting() {
    double growth = Math.max(1, design.rows() / ROWS_FOR_SMALL_STEPS);
    return new Boosting(
        new CrossFittedBoosting(
            growth < 4 ? 0.1 : 0.125,
            growth < 4 ? 3 : 4,
            (int) Math.max(400, 2000 / growth),
            LEAST_PROGRESS,
            rowsToBoostOn()));
  }

  private int rowsToBoostOn() {
    return (int) Math.min(MOST_ROWS_TO_BOOST_ON, VALUES_TO_BOOST_ON / covariates);
  }
}
