package io.github.crossestimation.summary;

import io.github.crossestimation.estimand.MomentKind;
import io.github.crossestimation.moments.CellMoments;
import java.util.List;
import java.util.stream.Stream;

/**
 * The contents of {@code TrialMoments}. Rows that agree in every dimension and in their fold share
 * a cell. A cell's columns are the covariates', and then each outcome's one or two.
 *
 * @param dimensions the arm, the block, which outcomes a row has, and then each variable of
 *     subgroups
 * @param cells those with rows, in the order of their keys
 * @param record what is known of the rows beside their moments
 */
public record Summary(
    int folds,
    long seed,
    List<SummaryColumn> covariates,
    List<OutcomeEntry> outcomes,
    boolean weighted,
    List<Dimension> dimensions,
    List<Cell> cells,
    RowRecord record) {
  static final int ARM = 0;
  static final int BLOCK = 1;
  static final int PATTERN = 2;
  static final int FIRST_SUBGROUPS = 3;

  /** A pattern is a text with this character for each outcome that its rows have. */
  static final char PRESENT = '1';

  /** An outcome, with the range of its first column. A summary in format 1 gave it no name. */
  public record OutcomeEntry(String name, MomentKind kind, double least, double most) {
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
        + outcomes.stream().limit(outcome).mapToInt(entry -> entry.kind().columnCount()).sum();
  }

  public int width() {
    return columnOf(outcomes.size());
  }

  Summary with(List<SummaryColumn> otherCovariates, List<Cell> otherCells) {
    return new Summary(
        folds, seed, otherCovariates, outcomes, weighted, dimensions, otherCells, record);
  }

  /** A copy that also remembers these things of its rows. */
  public Summary with(RowRecord more) {
    return new Summary(
        folds, seed, covariates, outcomes, weighted, dimensions, cells, record.plus(more));
  }

  /** By column, what its means are measured from. */
  double[] origins() {
    double[] origins = new double[width()];
    for (int k = 0; k < outcomes.size(); k++) {
      origins[columnOf(k)] = outcomes.get(k).origin();
    }
    return origins;
  }

  /** The rows that have some outcome. */
  public long rows() {
    return cells.stream().mapToLong(cell -> cell.moments().rows()).sum();
  }

  /** The arms in sorted order, with any that is known only from rows that had no outcome. */
  public List<String> assignedArms() {
    return Stream.concat(
            arms().stream(), record.unseen().counts().keySet().stream().map(key -> key.get(0)))
        .distinct()
        .sorted()
        .toList();
  }
}
