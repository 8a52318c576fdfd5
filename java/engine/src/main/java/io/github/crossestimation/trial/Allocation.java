package io.github.crossestimation.trial;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Each row's arm, block and cluster, as they were given. A row may lack any of them. Immutable, but
 * for the design that it keeps once that is made.
 */
public final class Allocation {
  private final List<Factor> treatments;
  private final Factorial factorial;
  private final Column.Categorical arms;

  /** The factors whose combinations are the blocks, and likewise the clusters. */
  private final List<Factor> blocks;

  private final List<Factor> clusters;

  /** Each row's number from 1 in the user's data; null if none has been left out. */
  private final int @Nullable [] rowNumbers;

  private @Nullable Design design;

  private Allocation(
      List<Factor> treatments,
      Factorial factorial,
      Column.Categorical arms,
      List<Factor> blocks,
      List<Factor> clusters,
      int @Nullable [] rowNumbers) {
    this.treatments = treatments;
    this.factorial = factorial;
    this.arms = arms;
    this.blocks = blocks;
    this.clusters = clusters;
    this.rowNumbers = rowNumbers;
  }

  /** One factor is the arms, with the control first. Several make a factorial. */
  public static Allocation of(List<Factor> treatments, int rows) {
    treatments.forEach(factor -> factor.requireRows(rows));
    Factorial factorial = treatments.size() == 1 ? Factorial.NONE : Factorial.of(treatments);
    Column.Categorical arms =
        treatments.size() == 1 ? treatments.get(0).column() : factorial.arms(treatments);
    return new Allocation(List.copyOf(treatments), factorial, arms, List.of(), List.of(), null);
  }

  /** The allocation that a design has. */
  public static Allocation of(Design design) {
    Factor arms = Factor.wrap("arm", new Column.Categorical(design.armOfRow(), design.armLabels()));
    Column.Categorical blocks =
        new Column.Categorical(design.blockOfRow(), design.cellCounts().blocks());
    return of(List.of(arms), design.rows())
        .withBlocks(design.isBlocked() ? List.of(Factor.wrap("blocks", blocks)) : List.of())
        .withClusters(
            design.isClustered() ? List.of(Factor.of("clusters", design.unitOfRow())) : List.of());
  }

  public static Allocation ofNumbers(int[] arm, int rows) {
    return of(List.of(Factor.of("arm", arm)), rows);
  }

  /** The control comes first, and the other arms follow in sorted order. */
  public static Allocation ofLabels(@Nullable String[] arm, String control, int rows) {
    List<String> labels = Labels.controlFirst(Factor.sorted("arm", arm).levels(), control);
    return of(List.of(Factor.of("arm", arm, labels)), rows);
  }

  public Allocation withBlocks(List<Factor> factors) {
    factors.forEach(factor -> factor.requireRows(rows()));
    return new Allocation(treatments, factorial, arms, factors, clusters, rowNumbers);
  }

  public Allocation withClusters(List<Factor> factors) {
    factors.forEach(factor -> factor.requireRows(rows()));
    return new Allocation(treatments, factorial, arms, blocks, factors, rowNumbers);
  }

  /** A copy in which each row has the arm of another. */
  Allocation withArmsOf(int[] donors) {
    List<Factor> picked = treatments.stream().map(factor -> factor.pick(donors)).toList();
    return new Allocation(picked, factorial, arms.pick(donors), blocks, clusters, rowNumbers);
  }

  public int rows() {
    return arms.length();
  }

  public Column.Categorical arms() {
    return arms;
  }

  public Factorial factorial() {
    return factorial;
  }

  /** Each row's block, or null if there are no blocks. */
  public Column.@Nullable Categorical blocks() {
    return blocks.isEmpty() ? null : Factor.crossed(blocks);
  }

  /** Each row's cluster, or null if there are no clusters. */
  Column.@Nullable Categorical clusters() {
    return clusters.isEmpty() ? null : Factor.crossed(clusters);
  }

  /** Every factor that a row needs a level of: the treatments, the blocks' and the clusters'. */
  List<Factor> labels() {
    return Stream.of(treatments, blocks, clusters).flatMap(List::stream).toList();
  }

  /** The factors of the treatment and of the blocks. */
  List<Factor> groupings() {
    return Stream.concat(treatments.stream(), blocks.stream()).toList();
  }

  /** What messages call a row. */
  int rowNumber(int row) {
    return rowNumbers == null ? row + 1 : rowNumbers[row];
  }

  /** The rows that have an arm, and any block and cluster. */
  public int[] labelledRows() {
    BitSet lacking = new BitSet();
    labels().forEach(factor -> lacking.or(factor.missingRows()));
    return PlainArrays.indicesOutside(lacking, rows());
  }

  /**
   * The allocation of some rows, in any order. It keeps every arm, and numbers the blocks and
   * clusters as they first appear.
   */
  public Allocation pick(int[] rows) {
    return gather(rows, (name, column) -> rows);
  }

  /**
   * The allocation of rows whose labels may each come from another. {@code rows} give their
   * numbers.
   */
  Allocation gather(int[] rows, BiFunction<String, Column, int[]> sources) {
    UnaryOperator<Factor> pick =
        factor -> factor.pick(sources.apply(factor.name(), factor.column()));
    List<Factor> picked = treatments.stream().map(pick).toList();
    return new Allocation(
        picked,
        factorial,
        picked.size() == 1 ? picked.get(0).column() : factorial.arms(picked),
        blocks.stream().map(pick).map(Factor::renumbered).toList(),
        clusters.stream().map(pick).map(Factor::renumbered).toList(),
        Arrays.stream(rows).map(this::rowNumber).toArray());
  }

  /** A copy whose rows have these numbers, from 1, in the user's data. */
  public Allocation withRowNumbers(int[] numbers) {
    return new Allocation(treatments, factorial, arms, blocks, clusters, numbers);
  }

  boolean hasClusters() {
    return !clusters.isEmpty();
  }

  /** The design of the rows that have all their labels. Refuses one that cannot be analysed. */
  public synchronized Design design() {
    if (design == null) {
      int[] rows = labelledRows();
      design = (rows.length == rows() ? this : pick(rows)).makeDesign(false);
    }
    return design;
  }

  /** The design of rows that all have their labels, and may each stand for many units. */
  Design countedDesign() {
    return makeDesign(true);
  }

  /** Refuses a label that is spelled in two ways. */
  public void requireOneSpelling() {
    labels().forEach(LabelRules::requireOneSpelling);
  }

  private Design makeDesign(boolean counted) {
    if (rows() == 0) {
      throw new IllegalArgumentException("There are no rows to analyse.");
    }
    factorial.requireEveryCell(arms.codes());
    LabelRules.requireArms(arms.levels(), counted ? Long.MAX_VALUE : rows());
    requireOneSpelling();
    return Designs.of(arms, blocks(), clusters(), rowNumbers, counted);
  }
}
