package io.github.crossestimation.summary;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.estimand.Metric;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.run.Require;
import java.util.List;
import java.util.Set;

/**
 * The contents of {@code TrialMoments}. Rows that agree in every dimension and in their fold share
 * a cell. A cell's columns are the covariates', and then each outcome's one or two.
 *
 * @param dimensions the arm, the block, which outcomes a row has, and then each variable of
 *     subgroups
 * @param cells those with rows, in the order of their keys
 * @param unseen the rows that had no outcome at all, and so are in no cell
 * @param marginal whether some rows were known only one outcome at a time, so that products of two
 *     outcomes are missing
 */
public record Summary(
    int folds,
    long seed,
    List<SummaryColumn> covariates,
    List<OutcomeEntry> outcomes,
    boolean weighted,
    List<Dimension> dimensions,
    List<Cell> cells,
    UnseenRows unseen,
    boolean marginal) {
  static final int ARM = 0;
  static final int BLOCK = 1;
  static final int PATTERN = 2;
  static final int FIRST_SUBGROUPS = 3;

  /** A pattern is a text with this character for each outcome that its rows have. */
  static final char PRESENT = '1';

  /** An outcome, with the range of its first column. A summary in format 1 gave it no name. */
  public record OutcomeEntry(String name, Metric metric, double least, double most) {
    /** Beyond this many times its range, an outcome's level would cost its means their digits. */
    private static final double HIGH_LEVEL = 1e4;

    /** What the cells' means of that column are measured from. This rule is part of the format. */
    public double origin() {
      return least <= most && Math.abs(least) > HIGH_LEVEL * (most - least) ? least : 0;
    }
  }

  /** Only the blocks' name may be empty, which says that there are none. */
  public record Dimension(String name, List<String> levels) {}

  /**
   * The key has the level in each dimension, which for a subgroup is -1 if it is missing, and last
   * the fold.
   */
  public record Cell(int[] key, CellMoments moments) {
    public int arm() {
      return key[ARM];
    }

    public int block() {
      return key[BLOCK];
    }

    public int fold() {
      return key[key.length - 1];
    }

    public int level(int variable) {
      return key[FIRST_SUBGROUPS + variable];
    }
  }

  public List<String> arms() {
    return dimensions.get(ARM).levels();
  }

  public List<String> blocks() {
    return dimensions.get(BLOCK).levels();
  }

  public List<Dimension> subgroups() {
    return dimensions.subList(FIRST_SUBGROUPS, dimensions.size());
  }

  public boolean has(Cell cell, int outcome) {
    return dimensions.get(PATTERN).levels().get(cell.key()[PATTERN]).charAt(outcome) == PRESENT;
  }

  /** The first of an outcome's columns. */
  public int columnOf(int outcome) {
    return SummaryColumn.width(covariates)
        + outcomes.stream().limit(outcome).mapToInt(entry -> entry.metric().columnCount()).sum();
  }

  public int width() {
    return columnOf(outcomes.size());
  }

  Summary with(List<SummaryColumn> otherCovariates, List<Cell> otherCells) {
    return new Summary(
        folds, seed, otherCovariates, outcomes, weighted, dimensions, otherCells, unseen, marginal);
  }

  /** A copy that also counts these rows as having had no outcome. */
  public Summary with(UnseenRows more) {
    return new Summary(
        folds,
        seed,
        covariates,
        outcomes,
        weighted,
        dimensions,
        cells,
        unseen.plus(more),
        marginal);
  }

  /** By column, what its means are measured from. */
  double[] origins() {
    double[] origins = new double[width()];
    for (int k = 0; k < outcomes.size(); k++) {
      origins[columnOf(k)] = outcomes.get(k).origin();
    }
    return origins;
  }

  public void requireAnalysable(List<String> armOrder) {
    Require.atLeast("The number of rows", cells.size(), 1);
    if (!Set.copyOf(arms()).equals(Set.copyOf(armOrder))) {
      throw new IllegalArgumentException(
          "The summary is damaged: it holds the arms "
              + Labels.list(arms())
              + ", and not "
              + Labels.list(armOrder)
              + ".");
    }
    Experiment.requireArms(armOrder, cells.stream().mapToLong(cell -> cell.moments().rows()).sum());
    Study.requireFewMeans(
        outcomes.size(),
        1 + subgroups().stream().mapToLong(variable -> variable.levels().size()).sum(),
        armOrder.size());
  }
}
