package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits Cox's model to each pair of arms by itself, since two hazard ratios against the control give
 * a third only if all the hazards are proportional. Pairs with no arm in common share a column of
 * influence values, as the games of a tournament share a round.
 *
 * @param strata null if there is one
 */
record CoxPairs(
    Design design, Groups ties, int @Nullable [] strata, double[] events, boolean efron) {

  Response respond(Metric metric, List<double[]> recorded) {
    int arms = design.arms();
    int rounds = arms - 1 + arms % 2;
    List<double[]> ofRatios = List.of(PlainArrays.zeros(rounds, events.length));
    List<double[]> ofTests = List.of(PlainArrays.zeros(rounds, events.length));
    List<BitSet> scopes =
        IntStream.range(0, arms).mapToObj(a -> ArmWeights.scope(design, a)).toList();
    List<CoxEstimand.Comparison> comparisons = new ArrayList<>();
    List<double[]> columns = new ArrayList<>();
    for (int base = 0; base + 1 < arms; base++) {
      for (int arm = base + 1; arm < arms; arm++) {
        int round = ((arm == rounds ? 2 * base : base + arm) + rounds - 1) % rounds;
        if (base > 0 && !scopes.get(base).intersects(scopes.get(arm))) {
          continue; // Arms that share no block can be compared only through the control.
        }
        Pair pair = new Pair(this, base, arm, scopes);
        comparisons.add(
            pair.fit(arms == 2 ? 0 : 1 + round, ofRatios.get(round), ofTests.get(round)));
      }
      if (base == 0) {
        // Learners predict the comparisons with the control.
        columns.addAll(PairwiseEstimand.columns(ofRatios.subList(0, arms - 1), design.armOfRow()));
      }
    }
    columns.addAll(ofRatios.subList(arms - 1, rounds));
    columns.addAll(ofTests);
    return new Response(metric, new CoxEstimand(comparisons, rounds), recorded, columns);
  }

  /** Two arms, in the blocks that have both. Rows of other arms have weights of 0. */
  private static final class Pair {
    private final CoxPairs all;
    private final int base;
    private final int arm;

    /** Each row's side: 1 in the arm, and 0 in the base. */
    private final int[] sides;

    private final double[] inMeans;
    private final double[] inRiskSets;

    Pair(CoxPairs all, int base, int arm, List<BitSet> scopes) {
      this.all = all;
      this.base = base;
      this.arm = arm;
      Design design = all.design;
      int[] armOfRow = design.armOfRow();
      BitSet both = (BitSet) scopes.get(arm).clone();
      both.and(scopes.get(base));
      double[] shares = ArmWeights.of(design, both);
      double[] ofArm =
          both.equals(scopes.get(arm)) ? shares : ArmWeights.of(design, scopes.get(arm));
      double[] ofBase =
          base == 0 || both.equals(scopes.get(base))
              ? shares
              : ArmWeights.of(design, scopes.get(base));
      sides = new int[shares.length];
      inMeans = new double[shares.length];
      inRiskSets = new double[shares.length];
      double[] totals = new double[2];
      for (int row = 0; row < shares.length; row++) {
        sides[row] = armOfRow[row] == arm ? 1 : 0;
        inMeans[row] = sides[row] == 1 ? ofArm[row] : armOfRow[row] == base ? ofBase[row] : 0;
        inRiskSets[row] = inMeans[row] > 0 && shares[row] > 0 ? design.weight(row) : 0;
        totals[sides[row]] += inRiskSets[row];
      }
      // Without strata, an arm's risk sets stand for all the blocks alike, and keep its weight.
      for (int row = 0; all.strata == null && row < shares.length; row++) {
        inRiskSets[row] = inRiskSets[row] > 0 ? shares[row] * totals[sides[row]] : 0;
      }
    }

    /** Puts the two arms' influence values into a column of ratios and one of tests. */
    CoxEstimand.Comparison fit(int column, double[] ofRatio, double[] ofTest) {
      TwoArmCox cox = new TwoArmCox(all.ties, all.strata, all.events, sides, inRiskSets);
      double beta = cox.logHazardRatio(all.efron);
      // The log-rank statistic is Breslow's score.
      TwoArmCox.Score atNull = cox.at(0, false);
      addInfluence(atNull, ofTest);
      addInfluence(Double.isNaN(beta) ? atNull : cox.at(beta, all.efron), ofRatio);
      double square = atNull.information() * atNull.information();
      Design design = all.design;
      boolean independent = !design.isClustered() && (all.strata != null || !design.isBlocked());
      boolean alike = weighsAlike();
      double expected =
          cox.logRankVariance().expected() / square * (alike ? 1 : dispersion(cox, beta));
      double observed = alike && independent ? Double.NaN : varianceOfRows(ofTest);
      return new CoxEstimand.Comparison(
          base,
          arm,
          column,
          beta,
          expected,
          observed,
          all.strata == null ? null : smallStrata(ofRatio));
    }

    /** The arm's mean less the base's is then the score over the information. */
    private void addInfluence(TwoArmCox.Score score, double[] values) {
      for (int row = 0; score.information() > 0 && row < values.length; row++) {
        if (inRiskSets[row] > 0) {
          values[row] =
              (2 * sides[row] - 1)
                  * score.residuals()[row]
                  * inRiskSets[row]
                  / (inMeans[row] * score.information());
        }
      }
    }

    /**
     * The rows' variance over that of a martingale, which is not 1 where weights go with hazards.
     * It is taken at the estimate, where it does not move with the score.
     */
    private double dispersion(TwoArmCox cox, double beta) {
      double at = Double.isNaN(beta) ? 0 : beta;
      TwoArmCox.Score score = cox.at(at, false);
      double[] values = new double[sides.length];
      addInfluence(score, values);
      double found = varianceOfRows(values) * score.information() * score.information();
      double martingale = cox.martingaleVariance(at);
      return found > 0 && martingale > 0 ? found / martingale : 1;
    }

    private SmallStrata smallStrata(double[] values) {
      double[] terms = new double[values.length];
      Arrays.setAll(terms, row -> (2 * sides[row] - 1) * inMeans[row] * values[row]);
      return SmallStrata.of(all.design, terms);
    }

    private boolean weighsAlike() {
      DoubleSummaryStatistics weights =
          Arrays.stream(inRiskSets).filter(weight -> weight > 0).summaryStatistics();
      return weights.getMax() <= weights.getMin() * (1 + 1e-9);
    }

    /** The variance of that difference if there were no blocks or clusters. */
    private double varianceOfRows(double[] values) {
      double[] means = new double[2];
      double[] rows = new double[2];
      for (int row = 0; row < values.length; row++) {
        means[sides[row]] += inMeans[row] * values[row];
        rows[sides[row]] += inMeans[row] > 0 ? 1 : 0;
      }
      double variance = 0;
      for (int row = 0; row < values.length; row++) {
        double term = inMeans[row] * (values[row] - means[sides[row]]);
        variance += term * term * rows[sides[row]] / Math.max(1, rows[sides[row]] - 1);
      }
      return variance;
    }
  }
}
