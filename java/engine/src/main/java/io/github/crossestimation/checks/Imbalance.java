package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Moments;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/**
 * How far some columns differ between the arms, by the omnibus statistic of Hansen and Bowers
 * (2008).
 *
 * @param kept the columns that vary, by their places among those given
 * @param scores by arm and kept column: how far the arm's total is from its expectation, in
 *     standard errors
 * @param pValue NaN if no column varies
 * @param ofLargest the p-value of the largest score, which the omnibus test loses among many
 *     columns
 */
public record Imbalance(
    int[] kept, double[][] scores, double statistic, double pValue, double ofLargest) {
  /** Far below the level of the omnibus test, so that the two together raise hardly more alarms. */
  private static final double LARGEST_BELOW = 0.002;

  /** With this share of an arm's outcomes missing, bias is to be feared even if the arms agree. */
  private static final double MUCH_MISSING = 0.2;

  /** {@code names} are those of all the columns that were given. */
  List<Adjustment.Balance> byColumn(List<String> names) {
    return IntStream.range(0, kept.length)
        .mapToObj(
            j ->
                new Adjustment.Balance(
                    names.get(kept[j]), Arrays.stream(scores).map(ofArm -> ofArm[j]).toList()))
        .toList();
  }

  /** The check of the covariates. */
  TrialChecks.Check asBalance(List<String> names) {
    ToDoubleFunction<Adjustment.Balance> largest =
        column -> column.differences().stream().mapToDouble(Math::abs).max().orElse(0);
    return asCheck(
        "balance",
        "",
        ofLargest < LARGEST_BELOW,
        byColumn(names).stream()
            .max(Comparator.comparingDouble(largest))
            .map(
                worst ->
                    "Of "
                        + kept.length
                        + (kept.length == 1 ? " column, `" : " columns, `")
                        + worst.column()
                        + "` differs most, by "
                        + Labels.number(Math.round(10 * largest.applyAsDouble(worst)) / 10.0)
                        + " standard errors"
                        + (ofLargest < LARGEST_BELOW && kept.length > 1
                            ? ", which is beyond chance even among so many."
                            : "."))
            .orElse("There is no covariate to check."));
  }

  /** The check of an outcome, where the one column says which rows lack it. */
  TrialChecks.Check asMissing(String outcome, long[] lacking, CellCounts counts) {
    IntToDoubleFunction share = arm -> lacking[arm] / (double) counts.rowsInArm(arm);
    boolean many =
        IntStream.range(0, lacking.length).anyMatch(arm -> share.applyAsDouble(arm) > MUCH_MISSING);
    String risk =
        pValue < Inspection.FLAG_BELOW
            ? " The arms differ in who is seen, which can bias the effect."
            : many ? " So many can bias the effect, even if the arms lose equal shares." : "";
    return asCheck(
        "missing outcomes",
        outcome,
        many,
        Arrays.stream(lacking).sum() == 0
            ? "None."
            : Inspection.percents(lacking.length, share) + " of the rows." + risk);
  }

  private TrialChecks.Check asCheck(String name, String outcome, boolean grave, String detail) {
    return new TrialChecks.Check(
        name,
        outcome,
        Double.isNaN(pValue) ? pValue : statistic,
        pValue,
        grave || pValue < Inspection.FLAG_BELOW,
        detail);
  }

  /**
   * The imbalance that moments show, referred to chi-squared. The cells are by block and then arm,
   * with a weight of 1 for each unit.
   */
  static Imbalance of(CellCounts counts, Moments[] cells) {
    int arms = counts.arms().size();
    int width = cells[0].width();
    double[][] gaps = new double[arms][width];
    double[][] variances = new double[arms][width];
    double[][] covariance = new double[width][width];
    for (int block = 0; block < counts.blocks().size(); block++) {
      Moments all = Moments.merged(Arrays.copyOfRange(cells, block * arms, (block + 1) * arms));
      double[][] scatter = all.matrix();
      for (int arm = 0; arm < arms && all.weight() > 0; arm++) {
        Moments own = cells[block * arms + arm];
        double spread = spread(own.weight() / all.weight(), all.weight());
        for (int j = 0; j < width; j++) {
          gaps[arm][j] += own.weight() * (own.mean(j) - all.mean(j));
          variances[arm][j] += spread * scatter[j][j];
          Vectors.add(covariance[j], spread, scatter[j], 0, width);
        }
      }
    }
    int[] kept = IntStream.range(0, width).filter(j -> covariance[j][j] > 0).toArray();
    double[][] scores = new double[arms][kept.length];
    double[] shares = new double[arms];
    for (int arm = 0; arm < arms; arm++) {
      shares[arm] = counts.unitsInArm(arm) / (double) Arrays.stream(counts.units()).sum();
      for (int k = 0; k < kept.length; k++) {
        double variance = variances[arm][kept[k]];
        scores[arm][k] = variance > 0 ? gaps[arm][kept[k]] / Math.sqrt(variance) : 0;
      }
    }
    Whitening whitening = new Whitening(kept.length, (j, k) -> covariance[kept[j]][kept[k]]);
    double statistic = statistic(scores, shares, whitening);
    return new Imbalance(
        kept,
        scores,
        statistic,
        kept.length == 0 ? Double.NaN : whitening.pValue(statistic, arms),
        bonferroni(scores));
  }

  static double largest(double[][] scores) {
    double largest = 0;
    for (double[] ofArm : scores) {
      for (double score : ofArm) {
        largest = Math.max(largest, Math.abs(score));
      }
    }
    return largest;
  }

  /** The p-value of the largest score, where the units are many. Two arms' scores are one test. */
  static double bonferroni(double[][] scores) {
    double tests = (scores.length > 2 ? scores.length : 1.0) * scores[0].length;
    return tests == 0 ? Double.NaN : Math.min(1, tests * Erf.erfc(largest(scores) / Math.sqrt(2)));
  }

  /** What turns a block's scatter into the variance of the total of an arm with this share. */
  static double spread(double share, double units) {
    return share * (1 - share) * units / Math.max(1, units - 1);
  }

  /** Without a whitening, the columns are taken as uncorrelated. */
  static double statistic(double[][] scores, double[] shares, @Nullable Whitening whitening) {
    double sum = 0;
    for (int arm = 0; arm < scores.length; arm++) {
      double[] own = whitening == null ? scores[arm] : whitening.apply(scores[arm]);
      sum += (1 - shares[arm]) * Vectors.dot(own, own);
    }
    return sum;
  }
}
