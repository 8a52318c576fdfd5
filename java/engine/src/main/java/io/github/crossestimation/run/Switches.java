package io.github.crossestimation.run;

/**
 * The thresholds in the data at which a method changes, and with it an estimate or an interval. The
 * manual has the same table, and the sweep has trials on both sides of each. Learners' thresholds
 * are not here: they change only the precision.
 */
public final class Switches {
  /**
   * Blocks with fewer units than this in some arm are the first to be pooled, and as strata of a
   * hazard ratio they vary as a whole.
   */
  public static final int SMALL_BLOCK_BELOW = 10;

  /** Blocks are pooled if standing alone would move over this share of the weight. */
  public static final double POOL_IF_MOVED = 0.05;

  /**
   * Blocks are pooled too if it would move this much over the root of the units, which biases the
   * estimate by a quarter of its standard error if heavy and light units' effects are one standard
   * deviation apart.
   */
  public static final double POOL_IF_MOVED_BY_ROOT = 0.5;

  /** The variance of the blocks' shares of the weight counts if it adds over this share. */
  public static final double SHARES_COUNT_IF_ADDING = 0.05;

  /**
   * Blocks with a single unit in an arm get the jackknife if one holds this share of their rows.
   */
  public static final double JACKKNIFE_FROM_SHARE = 0.5;

  /** A block with fewer rows has no censoring weights, which would only add noise. */
  public static final int ROWS_TO_FOLLOW_CENSORING = 3;

  /** With fewer rows away from an arm's usual value, a win probability or a bound is widened. */
  public static final double RARE_ROWS = 9.5;

  /** A ratio metric is widened if its mean denominator has a relative standard error over this. */
  public static final double DENOMINATOR_ERROR = 0.12;

  /**
   * A ratio metric is widened only if its denominators also have a squared coefficient of variation
   * over this.
   */
  public static final double DENOMINATOR_SPREAD = 0.5;

  /**
   * An arm of a block is weighted up to its own size if so many of its units were seen, and it has
   * half as many units as there are blocks.
   */
  public static final int SEEN_FOR_OWN_LEVEL = 2;

  /** With fewer rows than this seen, or unseen, every row of an arm gets the same propensity. */
  public static final int ROWS_TO_MODEL_PROPENSITY = 5;

  /**
   * With so many rows seen, and unseen, for every column, a penalty would add more bias than it
   * saves.
   */
  public static final int ROWS_PER_COLUMN_FOR_NO_PENALTY = 15;

  /** Covariates and blocks enter dropout's models as they are with so many rows seen for each. */
  public static final int ROWS_PER_COLUMN_OF_DROPOUT = 8;

  /** Dropout's models take no more columns of covariates and blocks than this. */
  public static final int MOST_COLUMNS_OF_DROPOUT = 100;

  /** Below this F, a first stage is left out of joint tests, and is independent for max-t. */
  public static final double WEAK_FIRST_STAGE = 10;

  private Switches() {}
}
