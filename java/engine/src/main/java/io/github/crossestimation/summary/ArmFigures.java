package io.github.crossestimation.summary;

import io.github.crossestimation.estimand.MomentKind;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.trial.DroppedRows;
import io.github.crossestimation.trial.LabelRules;
import io.github.crossestimation.trial.MissingOutcomeCounts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * One outcome of some units, known only by their count, mean and centred sum of squares.
 *
 * @param least with {@code most}, bounds on the values. A rate's are exact
 */
public record ArmFigures(long units, double mean, double squares, double least, double most) {
  private static final ArmFigures NONE = new ArmFigures(0, 0, 0, 0, 0);

  public static ArmFigures ofRate(long units, double rate) {
    return new ArmFigures(
        units, rate, units * rate * (1 - rate), rate == 1 ? 1 : 0, rate == 0 ? 0 : 1);
  }

  /** No value lies more than the root of the squares from the mean. */
  public static ArmFigures ofMean(long units, double mean, double deviation) {
    double squares = (units - 1) * deviation * deviation;
    double ofRate = units * mean * (1 - mean);
    if (Math.abs(squares - ofRate) <= 1e-10 * ofRate) {
      return ofRate(units, mean);
    }
    double reach = Math.sqrt(squares);
    // Figures that shares could have are taken to be of shares, which allows an odds ratio.
    return squares < ofRate
        ? new ArmFigures(units, mean, squares, Math.max(0, mean - reach), Math.min(1, mean + reach))
        : new ArmFigures(units, mean, squares, mean - reach, mean + reach);
  }

  public ArmFigures plus(ArmFigures other) {
    long all = Math.addExact(units, other.units);
    double share = other.units / (double) all;
    double gap = other.mean - mean;
    return new ArmFigures(
        all,
        mean + share * gap,
        squares + other.squares + units * share * gap * gap,
        Math.min(least, other.least),
        Math.max(most, other.most));
  }

  boolean isRate() {
    return Math.abs(squares - units * mean * (1 - mean)) <= 1e-10 * squares;
  }

  public static Summary summarize(List<AggregateLine> lines, int folds, long seed) {
    List<String> arms = lines.stream().map(AggregateLine::arm).distinct().sorted().toList();
    List<String> blocks = lines.stream().map(AggregateLine::block).distinct().sorted().toList();
    SummarySize.requireFewArms(arms.size());
    LabelRules.requireOneSpelling("`arm`", arms);
    LabelRules.requireOneSpelling("`block`", blocks);
    if (blocks.size() > 1 && blocks.contains("")) {
      throw new IllegalArgumentException("Some figures have a block, so all must have one.");
    }
    List<Summary.OutcomeEntry> outcomes =
        AggregateLine.groups(lines, AggregateLine::outcome).stream()
            .map(own -> outcomeOf(own, arms))
            .toList();
    LabelRules.requireOneSpelling(
        "`outcome`", outcomes.stream().map(Summary.OutcomeEntry::name).toList());
    Map<List<Integer>, Map<String, Moments>> byCell =
        new TreeMap<>(
            Comparator.<List<Integer>, Integer>comparing(key -> key.get(0))
                .thenComparing(key -> key.get(1)));
    for (List<AggregateLine> own :
        AggregateLine.groups(lines, line -> List.of(line.arm(), line.block()))) {
      Map<String, ArmFigures> byOutcome =
          own.stream()
              .collect(
                  Collectors.toMap(
                      AggregateLine::outcome, AggregateLine::figures, ArmFigures::plus));
      byCell.put(
          List.of(
              arms.indexOf(own.get(0).arm()), Collections.binarySearch(blocks, own.get(0).block())),
          byPattern(
              outcomes.stream()
                  .map(outcome -> byOutcome.getOrDefault(outcome.name(), NONE))
                  .toList(),
              outcomes));
    }
    List<String> patterns =
        byCell.values().stream().flatMap(own -> own.keySet().stream()).distinct().sorted().toList();
    List<Summary.Cell> cells = new ArrayList<>();
    byCell.forEach(
        (key, own) ->
            own.forEach(
                (pattern, moments) ->
                    cells.add(
                        new Summary.Cell(
                            new int[] {key.get(0), key.get(1), patterns.indexOf(pattern), 0},
                            new CellMoments(List.of(moments), 1, 1)))));
    List<Summary.Dimension> dimensions =
        List.of(
            new Summary.Dimension("arm", arms),
            new Summary.Dimension(blocks.contains("") ? "" : "block", blocks),
            new Summary.Dimension("outcomes", patterns));
    return new Summary(
        folds,
        seed,
        List.of(),
        outcomes,
        false,
        dimensions,
        cells,
        new RowRecord(
            MissingOutcomeCounts.NONE, DroppedRows.NONE, "", AggregateLine.warnings(lines), true));
  }

  private static Summary.OutcomeEntry outcomeOf(List<AggregateLine> lines, List<String> arms) {
    String name = lines.get(0).outcome();
    for (String arm : arms) {
      if (lines.stream().noneMatch(line -> line.arm().equals(arm))) {
        throw new IllegalArgumentException(
            "`"
                + name
                + "` has no figures for arm \""
                + arm
                + "\". Give every outcome for every arm.");
      }
    }
    ArmFigures all = AggregateLine.pooled(lines);
    return new Summary.OutcomeEntry(name, MomentKind.MEAN, all.least, all.most);
  }

  /**
   * The outcomes are of the same units, so one with fewer is taken to be missing in the rest. Each
   * cell gets its share of an outcome's squares.
   */
  private static Map<String, Moments> byPattern(
      List<ArmFigures> ofArm, List<Summary.OutcomeEntry> outcomes) {
    Map<String, Moments> cells = new TreeMap<>();
    long before = 0;
    for (long upTo :
        ofArm.stream()
            .mapToLong(ArmFigures::units)
            .filter(units -> units > 0)
            .distinct()
            .sorted()
            .toArray()) {
      StringBuilder pattern = new StringBuilder();
      double[] means = new double[ofArm.size()];
      double[] squares = new double[means.length];
      for (int k = 0; k < means.length; k++) {
        ArmFigures own = ofArm.get(k);
        pattern.append(own.units >= upTo ? Summary.PRESENT : '0');
        means[k] = own.mean - outcomes.get(k).origin();
        squares[k] = own.squares * (upTo - before) / Math.max(1, own.units);
      }
      cells.put(pattern.toString(), Moments.uncorrelated(upTo - before, means, squares));
      before = upTo;
    }
    return cells;
  }
}
