package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The counts, means and centred cross-products of each arm and fold: all that linear
 * cross-estimation needs of any number of rows. Made by a {@link Summarizer}. Immutable.
 *
 * <p>{@link #toBytes} gives a versioned form that every later release reads; Java serialization
 * uses the same bytes.
 */
public final class TrialMoments implements Serializable {
  private static final long serialVersionUID = 1;

  final transient int folds;
  final transient long seed;
  final transient List<SummaryColumn> columns;
  final transient Map<String, Moments[]> byArm;
  final transient double smallestOutcome;
  final transient double largestOutcome;

  TrialMoments(
      int folds,
      long seed,
      List<SummaryColumn> columns,
      Map<String, Moments[]> byArm,
      double smallestOutcome,
      double largestOutcome) {
    this.folds = folds;
    this.seed = seed;
    this.columns = columns;
    this.byArm = byArm;
    this.smallestOutcome = smallestOutcome;
    this.largestOutcome = largestOutcome;
  }

  public static TrialMoments fromBytes(byte[] bytes) {
    return SummaryFormat.read(bytes);
  }

  public byte[] toBytes() {
    return SummaryFormat.write(this);
  }

  /** The arms seen so far, in sorted order. */
  public List<String> arms() {
    return List.copyOf(byArm.keySet());
  }

  public long rows(String arm) {
    return Arrays.stream(byArm.getOrDefault(arm, new Moments[0])).mapToLong(Moments::rows).sum();
  }

  public List<String> covariates() {
    return columns.stream().map(SummaryColumn::name).toList();
  }

  public int folds() {
    return folds;
  }

  public long seed() {
    return seed;
  }

  /**
   * The summary of both sets of rows. Columns, levels, folds and seeds must agree; arms need not.
   */
  public TrialMoments merge(TrialMoments other) {
    requireSame("numbers of folds", folds, other.folds);
    requireSame("seeds", seed, other.seed);
    requireSameColumns(covariates(), other.covariates());
    List<SummaryColumn> merged =
        IntStream.range(0, columns.size())
            .mapToObj(j -> columns.get(j).merge(other.columns.get(j)))
            .toList();
    int width = SummaryColumn.widthWithOutcome(merged);
    Summarizer.requireWidth(width - 1L);
    Heap.require(
        3 * Moments.bytes(width, folds * Math.max(byArm.size(), other.byArm.size())),
        "Merging summaries of " + width + " columns");
    Map<String, Moments[]> sums = new TreeMap<>();
    for (TrialMoments part : List.of(this, other)) {
      part.byArm.forEach(
          (arm, cells) -> {
            Moments[] sum =
                sums.computeIfAbsent(
                    arm,
                    label ->
                        Stream.generate(() -> new Moments(width))
                            .limit(folds)
                            .toArray(Moments[]::new));
            for (int fold = 0; fold < folds; fold++) {
              sum[fold].merge(part.restated(cells[fold], merged));
            }
          });
    }
    return new TrialMoments(
        folds,
        seed,
        merged,
        sums,
        Math.min(smallestOutcome, other.smallestOutcome),
        Math.max(largestOutcome, other.largestOutcome));
  }

  /** A cell as if its missing values had been filled with the merged means. */
  private Moments restated(Moments cell, List<SummaryColumn> merged) {
    if (merged.stream().noneMatch(SummaryColumn::anyMissing)) {
      return cell;
    }
    IntStream.Builder picks = IntStream.builder();
    int at = 0;
    for (int j = 0; j < columns.size(); j++) {
      for (int k = 0; k < merged.get(j).width(); k++) {
        picks.add(k < columns.get(j).width() ? at++ : -1);
      }
    }
    Moments restated = cell.select(picks.add(at).build().toArray());
    at = 0;
    for (int j = 0; j < columns.size(); j++) {
      if (columns.get(j).anyMissing() && !columns.get(j).categorical()) {
        restated.addMultiple(at, merged.get(j).fill() - columns.get(j).fill(), at + 1);
      }
      at += merged.get(j).width();
    }
    return restated;
  }

  /**
   * A summary with the columns that {@link Features} would give the same rows.
   *
   * @param cells by arm and fold, of the named columns and then the outcome
   */
  @Internal
  public record Encoded(
      List<String> arms,
      Moments[][] cells,
      List<String> covariates,
      List<String> names,
      int[] sources,
      double smallestOutcome,
      double largestOutcome) {
    public int outcomeColumn() {
      return names.size();
    }

    /** The same rows in a single fold. */
    public Encoded unsplit() {
      return new Encoded(
          arms,
          Moments.mergedFolds(cells),
          covariates,
          names,
          sources,
          smallestOutcome,
          largestOutcome);
    }
  }

  /** The arms in an analysis's order. */
  @Internal
  public List<String> armsFrom(String control) {
    return Labels.controlFirst(arms(), control);
  }

  @Internal
  public Encoded encode(List<String> armOrder) {
    Require.atLeast("The number of rows", byArm.size(), 1);
    if (!byArm.keySet().containsAll(armOrder)) {
      throw new IllegalArgumentException(
          "The summary is damaged: it holds the arms "
              + Labels.list(arms())
              + ", and not "
              + Labels.list(armOrder)
              + ".");
    }
    Experiment.requireArms(armOrder, armOrder.stream().mapToLong(this::rows).sum());
    List<Integer> picks = new ArrayList<>();
    List<Integer> sources = new ArrayList<>();
    List<String> names = new ArrayList<>();
    int at = 0;
    for (int j = 0; j < columns.size(); j++) {
      SummaryColumn column = columns.get(j);
      int first = at;
      for (int k :
          column.categorical()
              ? Features.indicatedLevels(column.width(), level -> occurs(first + level))
              : Vectors.indices(column.width())) {
        picks.add(first + k);
        sources.add(j);
        names.add(
            column.name()
                + (k == column.valueColumns()
                    ? Features.MISSING
                    : column.categorical() ? column.levels().get(k) : ""));
      }
      at += column.width();
    }
    picks.add(at);
    int[] kept = picks.stream().mapToInt(Integer::intValue).toArray();
    Moments[][] cells =
        armOrder.stream()
            .map(
                arm ->
                    Arrays.stream(Objects.requireNonNull(byArm.get(arm)))
                        .map(cell -> kept.length == cell.width() ? cell : cell.select(kept))
                        .toArray(Moments[]::new))
            .toArray(Moments[][]::new);
    return new Encoded(
        armOrder,
        cells,
        covariates(),
        names,
        sources.stream().mapToInt(Integer::intValue).toArray(),
        smallestOutcome,
        largestOutcome);
  }

  private boolean occurs(int indicator) {
    return byArm.values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(cell -> cell.mean(indicator) > 0);
  }

  private static void requireSame(String what, long mine, long theirs) {
    if (mine != theirs) {
      throw new IllegalArgumentException(
          "The summaries have different "
              + what
              + ", "
              + mine
              + " and "
              + theirs
              + ". Summarise every chunk with the same.");
    }
  }

  private static void requireSameColumns(List<String> mine, List<String> theirs) {
    if (!mine.equals(theirs)) {
      List<String> unshared =
          Stream.concat(mine.stream(), theirs.stream())
              .filter(name -> !(mine.contains(name) && theirs.contains(name)))
              .toList();
      throw new IllegalArgumentException(
          unshared.isEmpty()
              ? "The summaries have their columns in different orders: "
                  + Labels.list(mine)
                  + " against "
                  + Labels.list(theirs)
                  + ". Use the same order in every chunk."
              : "Only one of the summaries has the columns "
                  + Labels.list(unshared)
                  + ". Use the same covariates in every chunk.");
    }
  }

  private Object writeReplace() {
    return new Stored(toBytes());
  }

  private record Stored(byte[] bytes) implements Serializable {
    private Object readResolve() {
      return fromBytes(bytes);
    }
  }
}
