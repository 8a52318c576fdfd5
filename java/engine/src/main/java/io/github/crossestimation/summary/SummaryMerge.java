package io.github.crossestimation.summary;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds two summaries. Their columns and dimensions must agree, but not the levels of either. */
public final class SummaryMerge {
  private SummaryMerge() {}

  public static Summary of(Summary one, Summary other) {
    requireSame("numbers of folds", one.folds(), other.folds());
    requireSame("seeds", one.seed(), other.seed());
    requireSameNames("columns", one.covariates(), other.covariates(), SummaryColumn::name);
    requireSameNames("subgroups", one.subgroups(), other.subgroups(), Summary.Dimension::name);
    requireBothOrNeither("weights", one.weighted(), other.weighted());
    requireBothOrNeither(
        "blocks",
        one.dimensions().get(Summary.BLOCK).name().isEmpty(),
        other.dimensions().get(Summary.BLOCK).name().isEmpty());
    List<SummaryColumn> covariates =
        IntStream.range(0, one.covariates().size())
            .mapToObj(j -> one.covariates().get(j).merge(other.covariates().get(j)))
            .toList();
    SummarySize.requireWidth(SummaryColumn.width(covariates));
    Summary frame =
        new Summary(
            one.folds(),
            one.seed(),
            covariates,
            outcomes(one.outcomes(), other.outcomes()),
            one.weighted(),
            dimensions(one, other),
            List.of(),
            one.record().plus(other.record()));
    SummarySize.requireFewArms(frame.arms().size());
    List<List<int[]>> keys = List.of(keys(one, frame), keys(other, frame));
    Set<int[]> distinct = new TreeSet<>(Arrays::compare);
    keys.forEach(distinct::addAll);
    SummarySize.of(frame, distinct.size()).requireRoom(3);
    Map<int[], CellMoments> sums = new TreeMap<>(Arrays::compare);
    for (int k = 0; k < keys.size(); k++) {
      Summary part = k == 0 ? one : other;
      UnaryOperator<Moments> restate = restating(part, frame);
      for (int cell = 0; cell < part.cells().size(); cell++) {
        sums.merge(
            keys.get(k).get(cell),
            part.cells().get(cell).moments().map(restate),
            CellMoments::merge);
      }
    }
    return frame.with(
        covariates,
        sums.entrySet().stream()
            .map(cell -> new Summary.Cell(cell.getKey(), cell.getValue()))
            .toList());
  }

  private static List<Summary.OutcomeEntry> outcomes(
      List<Summary.OutcomeEntry> one, List<Summary.OutcomeEntry> other) {
    boolean unnamed =
        one.size() == 1
            && other.size() == 1
            && (one.get(0).name().isEmpty() || other.get(0).name().isEmpty());
    if (!unnamed) {
      requireSameNames("outcomes", one, other, Summary.OutcomeEntry::name);
    }
    List<Summary.OutcomeEntry> merged = new ArrayList<>();
    for (int k = 0; k < one.size(); k++) {
      Summary.OutcomeEntry a = one.get(k);
      Summary.OutcomeEntry b = other.get(k);
      String name = a.name().isEmpty() ? b.name() : a.name();
      requireBothOrNeither(
          "a denominator for `" + name + "`",
          a.kind().columnCount() > 1,
          b.kind().columnCount() > 1);
      merged.add(
          new Summary.OutcomeEntry(
              name, a.kind(), Math.min(a.least(), b.least()), Math.max(a.most(), b.most())));
    }
    return merged;
  }

  private static List<Summary.Dimension> dimensions(Summary one, Summary other) {
    List<Summary.Dimension> merged = new ArrayList<>();
    for (int d = 0; d < one.dimensions().size(); d++) {
      List<String> mine = one.dimensions().get(d).levels();
      List<String> theirs = other.dimensions().get(d).levels();
      merged.add(
          new Summary.Dimension(
              one.dimensions().get(d).name(),
              d < Summary.FIRST_SUBGROUPS
                  ? Stream.concat(mine.stream(), theirs.stream()).distinct().sorted().toList()
                  : LevelOrders.union(mine, theirs)));
    }
    return merged;
  }

  /** The keys of a part's cells, among the merged levels. */
  private static List<int[]> keys(Summary part, Summary merged) {
    List<int[]> keys = part.cells().stream().map(cell -> cell.key().clone()).toList();
    for (int d = 0; d < part.dimensions().size(); d++) {
      Summary.Dimension own = part.dimensions().get(d);
      int[] codes =
          Labels.codes(
              own.name(), own.levels().toArray(new String[0]), merged.dimensions().get(d).levels());
      for (int[] key : keys) {
        key[d] = key[d] < 0 ? -1 : codes[key[d]];
      }
    }
    return keys;
  }

  /**
   * Gives a part's cells the merged levels' columns and origins, and fills their missing values
   * with the merged means.
   */
  private static UnaryOperator<Moments> restating(Summary part, Summary frame) {
    List<SummaryColumn> merged = frame.covariates();
    int[] picks = new int[frame.width()];
    double[] refills = new double[picks.length];
    int from = 0;
    int to = 0;
    for (int j = 0; j < merged.size(); j++) {
      SummaryColumn own = part.covariates().get(j);
      if (own.anyMissing() && !merged.get(j).categorical()) {
        refills[to] = merged.get(j).fill() - own.fill();
      }
      for (int place : own.placesOf(merged.get(j))) {
        picks[to++] = place < 0 ? -1 : from + place;
      }
      from += own.width();
    }
    double[] shifts = frame.origins();
    double[] origins = part.origins();
    while (to < picks.length) {
      shifts[to] -= origins[from];
      picks[to++] = from++;
    }
    boolean unchanged =
        Arrays.equals(picks, PlainArrays.indices(part.width()))
            && Arrays.stream(refills).allMatch(gap -> gap == 0)
            && Arrays.stream(shifts).allMatch(shift -> shift == 0);
    return cell -> {
      if (unchanged) {
        return cell;
      }
      Moments restated = cell.refilled(picks, refills);
      restated.subtract(shifts);
      return restated;
    };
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

  private static void requireBothOrNeither(String what, boolean mine, boolean theirs) {
    if (mine != theirs) {
      throw new IllegalArgumentException(
          "Only one of the summaries has " + what + ". Summarise every chunk in the same way.");
    }
  }

  private static <T> void requireSameNames(
      String what, List<T> one, List<T> other, Function<T, String> name) {
    List<String> mine = one.stream().map(name).toList();
    List<String> theirs = other.stream().map(name).toList();
    if (!mine.equals(theirs)) {
      List<String> unshared =
          Stream.concat(mine.stream(), theirs.stream())
              .filter(own -> !(mine.contains(own) && theirs.contains(own)))
              .toList();
      throw new IllegalArgumentException(
          unshared.isEmpty()
              ? "The summaries have their "
                  + what
                  + " in different orders: "
                  + Labels.list(mine)
                  + " against "
                  + Labels.list(theirs)
                  + ". Use the same order in every chunk."
              : "Only one of the summaries has the "
                  + what
                  + " "
                  + Labels.list(unshared)
                  + ". Use the same in every chunk.");
    }
  }
}
