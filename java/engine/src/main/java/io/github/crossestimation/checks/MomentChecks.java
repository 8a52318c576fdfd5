package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.trial.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The checks of an outcome's values that a summary allows. It has no third moments, so skew shows
 * only in a rate, but it knows the outcome's extremes.
 */
public record MomentChecks(CellCounts counts, List<Piece> pieces, Summary.OutcomeEntry outcome) {
  /** The scatter that an extreme needs may be lost to rounding, by this share. */
  private static final double ROUNDING = 1e-9;

  /**
   * The outcome in one of a summary's cells, without weights.
   *
   * @param cell its block times the number of arms, plus its arm
   * @param weightPowers the sums of its weights' squares and cubes
   */
  public record Piece(int cell, double rows, double mean, double scatter, double[] weightPowers) {
    public static Piece of(int cell, CellMoments moments, int column) {
      Moments plain = moments.plain();
      IntToDoubleFunction sum =
          power -> (moments.hasWeights() ? moments.byPower().get(power) : plain).weight();
      return new Piece(
          cell,
          (double) plain.rows(),
          plain.mean(column),
          plain.scatter(column, column),
          new double[] {sum.applyAsDouble(2), sum.applyAsDouble(3)});
    }
  }

  /** The outcome's mean in each block and arm, measured from its origin. */
  private double[] means() {
    double[] means = new double[counts.rows().length];
    pieces.forEach(
        own -> means[own.cell] += own.mean * own.rows / (double) counts.rows()[own.cell]);
    return means;
  }

  /** Warns of skew in an outcome that has only two values. */
  public void warnOfSkewedRates(Notes notes) {
    double[] means = means();
    double low = outcome.least() - outcome.origin();
    double span = outcome.most() - outcome.least();
    double[] ofValues = new double[2];
    double[] ofWeights = new double[2];
    for (int cell = 0; cell < means.length && span > 0; cell++) {
      double rate = (means[cell] - low) / span;
      SkewCheck.addPowers(ofValues, (double) counts.rows()[cell] * rate, 1 - rate);
      SkewCheck.addPowers(ofValues, (double) counts.rows()[cell] * (1 - rate), -rate);
    }
    pieces.forEach(own -> Vectors.add(ofWeights, 1, own.weightPowers, 0, 2));
    SkewCheck.ofSums((double) Arrays.stream(counts.rows()).sum(), ofValues, ofWeights)
        .warn(counts, notes);
  }

  /** Warns of an extreme value that holds too much of its arm's variance, wherever it could lie. */
  public void warnOfDominantRow(Notes notes) {
    int arms = counts.arms().size();
    double[] means = means();
    double[] squares = new double[arms];
    pieces.forEach(
        own ->
            squares[own.cell % arms] +=
                own.scatter + own.rows * Math.pow(own.mean - means[own.cell], 2));
    long[] sizes = IntStream.range(0, arms).mapToLong(counts::rowsInArm).toArray();
    for (double extreme : new double[] {outcome.most(), outcome.least()}) {
      double value = extreme - outcome.origin();
      ToDoubleFunction<Piece> share =
          own -> Math.pow(value - means[own.cell], 2) / squares[own.cell % arms];
      List<Piece> places =
          pieces.stream()
              .filter(
                  own ->
                      Math.abs(value - own.mean)
                          <= Math.sqrt(own.scatter) + ROUNDING * Math.abs(value))
              .toList();
      if (!places.isEmpty()
          && places.stream()
              .allMatch(
                  own ->
                      DominantRow.isTooMuch(
                          share.applyAsDouble(own), (double) sizes[own.cell % arms]))) {
        notes.warn(
            "A row whose outcome is "
                + Labels.number(extreme)
                + " holds "
                + Math.round(100 * places.stream().mapToDouble(share).min().orElseThrow())
                + "% of the variance in its arm. Check that value: the estimate and its interval"
                + " rest on it.");
        return;
      }
    }
  }
}
