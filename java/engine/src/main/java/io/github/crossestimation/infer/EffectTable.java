package io.github.crossestimation.infer;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Effects with their joint covariance: by outcome, then subgroup, then comparison. Immutable. */
public final class EffectTable {
  private final List<ArmEffects.Group> groups;

  /** The rows that are the difference of two shares, and so lie between -1 and 1. */
  private final BitSet ofShares;

  private final List<Inference> inferences;
  private final double[][] covariance;
  private final double level;
  private final List<Hypothesis> hypotheses;
  private final List<Row> rows;

  /**
   * One effect, whose {@code arm} names the comparison. Its figures are NaN if it could not be
   * estimated.
   *
   * @param subgroup "overall", or a variable and its level, as in "sex = f"
   */
  public record Row(String outcome, String subgroup, Effect effect) {
    @Internal
    public Row {}

    Row with(Effect other) {
      return new Row(outcome, subgroup, other);
    }
  }

  /** The covariance is on the scale of the tests. */
  EffectTable(
      List<ArmEffects.Group> groups,
      List<Inference> inferences,
      double[][] covariance,
      double level,
      BitSet ofShares) {
    this(
        groups,
        inferences,
        covariance,
        level,
        ofShares,
        inferences.stream().map(Inference::anyEffect).toList());
  }

  private EffectTable(
      List<ArmEffects.Group> groups,
      List<Inference> inferences,
      double[][] covariance,
      double level,
      BitSet ofShares,
      List<Hypothesis> hypotheses) {
    this.ofShares = ofShares;
    this.hypotheses = hypotheses;
    this.groups = groups;
    this.inferences = inferences;
    this.covariance = covariance;
    this.level = level;
    rows = rowsAt(level);
  }

  /** The effects with their tests and intervals, which are not adjusted for multiplicity. */
  public List<Row> rows() {
    return rows;
  }

  /**
   * A copy with the tests and intervals of another hypothesis, such as non-inferiority. All the
   * rows must be on one scale.
   *
   * @throws IllegalArgumentException if the rows are on different scales, a margin is impossible on
   *     their scale, or a one-sided test has a confidence level of 0.5 or less
   */
  public EffectTable against(Hypothesis hypothesis) {
    if (inferences.stream().map(Inference::scale).distinct().count() > 1) {
      throw new IllegalArgumentException(
          "The outcomes are on different scales, so one null value cannot serve them all. Name the"
              + " outcome that it is for.");
    }
    return againstEach(Collections.nCopies(rows.size(), hypothesis));
  }

  /**
   * A copy with the tests and intervals of another hypothesis for one outcome's rows. The others
   * keep their tests.
   *
   * @throws IllegalArgumentException if no outcome has that name, a margin is impossible on its
   *     scale, or a one-sided test has a confidence level of 0.5 or less
   */
  public EffectTable against(String outcome, Hypothesis hypothesis) {
    firstRowOf(outcome);
    return againstEach(
        IntStream.range(0, rows.size())
            .mapToObj(k -> rows.get(k).outcome().equals(outcome) ? hypothesis : hypotheses.get(k))
            .toList());
  }

  /**
   * The scale of an outcome's effects. Outcomes of different kinds may be on different scales.
   *
   * @throws IllegalArgumentException if no outcome has that name
   */
  public Scale scale(String outcome) {
    return inferences.get(firstRowOf(outcome)).scale();
  }

  @Internal
  public Scale scaleOfRow(int row) {
    return inferences.get(row).scale();
  }

  /** What a row's test is to show, or nothing if that is just any effect. */
  String aim(int row) {
    String aim = hypotheses.get(row).toString();
    return aim.equals(inferences.get(row).anyEffect().toString()) ? "" : aim;
  }

  Pivot pivot(int row) {
    return inferences.get(row).pivot();
  }

  private int firstRowOf(String outcome) {
    List<String> outcomes = rows.stream().map(Row::outcome).toList();
    if (!outcomes.contains(outcome)) {
      throw new IllegalArgumentException(
          "No outcome is named \""
              + outcome
              + "\". They are "
              + Labels.list(outcomes.stream().distinct().toList())
              + ".");
    }
    return outcomes.indexOf(outcome);
  }

  @Internal
  public EffectTable againstEach(List<Hypothesis> byRow) {
    ofShares.stream().forEach(k -> byRow.get(k).requireOfShares(groups.get(k).outcome()));
    return new EffectTable(groups, inferences, covariance, level, ofShares, byRow);
  }

  /** The covariance of the rows, on the effects' own scale. */
  public List<List<Double>> covariance() {
    return PlainArrays.toLists(covarianceMatrix());
  }

  @Internal
  public double[][] covarianceMatrix() {
    double[][] reported = new double[rows.size()][rows.size()];
    double[] slopes = inferences.stream().mapToDouble(Inference::slope).toArray();
    for (int s = 0; s < slopes.length; s++) {
      for (int t = 0; t < slopes.length; t++) {
        reported[s][t] =
            Double.isNaN(covariance[s][s] + covariance[t][t])
                ? Double.NaN
                : slopes[s] * slopes[t] * covariance[s][t];
      }
    }
    return reported;
  }

  /**
   * The rows with their p-values adjusted as one family, and for {@code MAX_T} their intervals too.
   *
   * @throws IllegalArgumentException for {@code MAX_T} with tests of equivalence, or tests in
   *     different directions
   */
  public List<Row> adjusted(Multiplicity method) {
    return adjusted(method, row -> true);
  }

  /**
   * The rows of one family, such as the subgroups', with their p-values adjusted. The others are
   * left out.
   *
   * @throws IllegalArgumentException for {@code MAX_T} with tests of equivalence, or tests in
   *     different directions
   */
  public List<Row> adjusted(Multiplicity method, Predicate<Row> inFamily) {
    boolean[] apart = new boolean[rows.size()];
    for (int k = 0; k < apart.length; k++) {
      apart[k] = !(inferences.get(k).pivot().followsCovariance() && covariance[k][k] > 0);
    }
    List<Hypothesis> tested =
        IntStream.range(0, apart.length)
            .filter(k -> inFamily.test(rows.get(k)))
            .mapToObj(hypotheses::get)
            .toList();
    Family family =
        new Family(
            method,
            rows.stream()
                .mapToDouble(row -> inFamily.test(row) ? row.effect().pValue() : Double.NaN)
                .toArray(),
            covariance,
            apart,
            method == Multiplicity.MAX_T ? tails(tested) : 2);
    double[] pValues = family.adjusted();
    List<Row> wider = rowsAt(family.levelOfEach(level));
    return IntStream.range(0, pValues.length)
        .filter(k -> inFamily.test(rows.get(k)))
        .mapToObj(k -> wider.get(k).with(wider.get(k).effect().withPValue(pValues[k])))
        .toList();
  }

  /** How many tails each test of a family has, which must be the same ones for all. */
  private static int tails(List<Hypothesis> family) {
    if (family.stream().allMatch(Hypothesis::isTwoSided)) {
      return 2;
    }
    if (family.stream().noneMatch(own -> own.bounds(1))
        || family.stream().noneMatch(own -> own.bounds(-1))) {
      return 1;
    }
    throw new IllegalArgumentException(
        "The adjustment Multiplicity.MAX_T is not supported for tests of equivalence, or for tests"
            + " in different directions. Use Multiplicity.HOLM.");
  }

  /**
   * What gives the test and the interval of the row at this place: "wald", "score", "fieller",
   * "log-rank", "logit", "woodruff" or "rare".
   *
   * @throws IndexOutOfBoundsException if there is no such row
   */
  public String method(int row) {
    return inferences.get(row).pivot().method();
  }

  /** Whether that is the score method. */
  @Internal
  public boolean isScored(int row) {
    return inferences.get(row).special() instanceof RatePivot;
  }

  /** The variance of a row on the scale of its test. */
  @Internal
  public double variance(int row) {
    return covariance[row][row];
  }

  /**
   * The rows with the intervals of a confidence sequence. They have no p-value, since that of a
   * single look would mislead.
   */
  @Internal
  public List<Row> sequential(double progress) {
    return rowsWith(k -> inferences.get(k).sequentially(progress, level).withPValue(Double.NaN));
  }

  private List<Row> rowsAt(double ofEach) {
    return rowsWith(k -> inferences.get(k).at(ofEach, hypotheses.get(k)));
  }

  private List<Row> rowsWith(IntFunction<Effect> effect) {
    return IntStream.range(0, inferences.size())
        .mapToObj(k -> new Row(groups.get(k).outcome(), groups.get(k).subgroup(), effect.apply(k)))
        .toList();
  }

  double level() {
    return level;
  }

  /** The effects in aligned columns. */
  @Override
  public String toString() {
    return Printout.of(this);
  }
}
