package io.github.crossestimation;

import static io.github.crossestimation.SmallTrials.PLAIN;
import static io.github.crossestimation.SmallTrials.labels;
import static io.github.crossestimation.SmallTrials.values;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LeastSquares;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A small trial that combines features at random, and can be built with its rows in any order. */
final class RandomStudy {
  private enum Kind {
    NUMBER,
    BINARY,
    RATIO,
    COMPLIERS,
    RESTRICTED_MEAN,
    SURVIVAL,
    INCIDENCE,
    HAZARD,
    STRATIFIED_HAZARD,
    WIN,
    QUANTILE,
    VISITS
  }

  final int rows;
  final CrossEstimation estimator;
  final boolean adjusted;
  private final long seed;
  private final Random random;
  private final Kind kind;
  private final int[] arms;
  private final int[] units;
  private final int[] blocks;
  private final int[] groups;
  private final double[] x;
  private final double[] y;
  private final double[] earlier;
  private final double[] counts;
  private final double[] weights;
  private final boolean[] has = new boolean[5];

  RandomStudy(long seed) {
    this.seed = seed;
    random = new Random(seed * 7919);
    kind = List.of(Kind.values()).get(random.nextInt(Kind.values().length));
    int armCount = kind == Kind.COMPLIERS || chance(0.6) ? 2 : 3 + random.nextInt(2);
    for (int k = 0; k < has.length; k++) {
      has[k] = chance(k == 0 ? 0.55 : 0.3);
    }
    int unitCount = armCount * (3 + random.nextInt(chance(0.5) ? 8 : 40));
    int blockSize = armCount * (1 + random.nextInt(chance(0.6) ? 2 : 12));
    boolean lopsided = chance(0.3);
    int[] armOfUnit =
        labels(unitCount, u -> lopsided && u >= 3 * armCount && chance(0.6) ? 0 : u % armCount);
    units =
        IntStream.range(0, unitCount)
            .flatMap(u -> IntStream.range(0, has[1] ? 1 + random.nextInt(4) : 1).map(i -> u))
            .toArray();
    rows = units.length;
    arms = labels(rows, i -> armOfUnit[units[i]]);
    blocks = labels(rows, i -> units[i] / blockSize);
    groups = labels(rows, i -> random.nextInt(2));
    x = values(rows, i -> random.nextGaussian());
    weights = values(rows, i -> Math.exp(random.nextGaussian() / 2));
    counts = values(rows, i -> random.nextInt(3));
    double lost = chance(0.5) || (has[4] && isTime()) ? 0 : 0.2;
    DoubleUnaryOperator shape = shape();
    double effect = chance(0.5) ? 0 : 4 * random.nextGaussian();
    earlier = values(rows, i -> x[i] + random.nextGaussian());
    y =
        values(
            rows,
            i ->
                chance(lost)
                    ? Double.NaN
                    : shape.applyAsDouble(earlier[i] + effect * (arms[i] % 2)));
    adjusted = chance(0.4) || (has[4] && kind != Kind.VISITS);
    estimator =
        PLAIN
            .withLearner(adjusted ? LeastSquares.separate() : Learner.none())
            .withRepeats(1)
            .withThreads(1)
            .withContrast(
                chance(0.6)
                    ? Contrast.DIFFERENCE
                    : List.of(Contrast.values()).get(random.nextInt(4)));
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private boolean isTime() {
    return kind.compareTo(Kind.RESTRICTED_MEAN) >= 0 && kind.compareTo(Kind.STRATIFIED_HAZARD) <= 0;
  }

  boolean isOnCompliers() {
    return kind == Kind.COMPLIERS;
  }

  boolean isRate() {
    return kind == Kind.BINARY || kind == Kind.SURVIVAL || kind == Kind.INCIDENCE;
  }

  /** Rare or common; smooth, tied, or with a mass at zero. */
  private DoubleUnaryOperator shape() {
    double cut = 2 * random.nextGaussian();
    int form = random.nextInt(3);
    if (kind == Kind.BINARY) {
      return score -> score > cut ? 1 : 0;
    }
    return score ->
        form == 0
            ? Math.exp(score / 2)
            : form == 1
                ? Math.ceil(Math.exp(score / 3))
                : Math.max(isTime() ? 0.1 : 0, score - cut);
  }

  Study build(int[] order) {
    double[][] columns = {PlainArrays.pick(x, order)};
    Study study =
        Study.of(
            adjusted ? Covariates.ofColumns(columns) : Covariates.none(rows),
            PlainArrays.pick(arms, order));
    study = has[0] ? study.withBlocks(PlainArrays.pick(blocks, order)) : study;
    study = has[1] ? study.withClusters(PlainArrays.pick(units, order)) : study;
    study = has[2] ? study.withWeights(PlainArrays.pick(weights, order)) : study;
    study = has[3] ? study.withSubgroups(Factor.of("g", PlainArrays.pick(groups, order))) : study;
    double[] own = PlainArrays.pick(y, order);
    double[] count = PlainArrays.pick(counts, order);
    double[] event = values(rows, i -> Math.min(1, count[i]));
    if (kind == Kind.VISITS) {
      return study
          .withOutcome(Outcome.of("first", PlainArrays.pick(earlier, order)))
          .withOutcome(Outcome.of("y", own))
          .withDropoutModelled();
    }
    study =
        study.withOutcome(
            switch (kind) {
              case RATIO -> Outcome.ratio("y", own, count);
              case RESTRICTED_MEAN -> Outcome.restrictedMean("y", own, event, 1);
              case SURVIVAL -> Outcome.survivalAt("y", own, event, 1);
              case INCIDENCE -> Outcome.incidenceAt("y", own, count, 1, 1);
              case HAZARD -> Outcome.hazardRatio("y", own, event);
              case STRATIFIED_HAZARD -> Outcome.stratifiedHazardRatio("y", own, event);
              case WIN -> Outcome.winProbability("y", own);
              case QUANTILE -> Outcome.quantile("y", own, 0.5);
              default -> Outcome.of("y", own);
            });
    study = has[4] ? study.withMissingModelled() : study;
    return kind == Kind.COMPLIERS
        ? study.withTakeUp(values(rows, i -> event[i] * arms[order[i]]))
        : study;
  }

  @Override
  public String toString() {
    return "Seed "
        + seed
        + ", "
        + kind
        + " on "
        + rows
        + (adjusted ? " adjusted rows" : " rows")
        + "; blocks, clusters, weights, subgroups, model: "
        + Arrays.toString(has);
  }
}
