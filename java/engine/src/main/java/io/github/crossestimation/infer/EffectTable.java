package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Effects with their joint covariance: by outcome, then subgroup, then comparison. Immutable. */
public final class EffectTable {
  private final List<ArmEffects.Group> groups;
  private final List<Inference> inferences;
  private final double[][] covariance;
  private final double level;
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
  }

  /** The covariance is on the scale of the tests. */
  EffectTable(
      List<ArmEffects.Group> groups,
      List<Inference> inferences,
      double[][] covariance,
      double level) {
    this.groups = groups;
    this.inferences = inferences;
    this.covariance = covariance;
    this.level = level;
    rows = rowsWith(inference -> inference.at(level));
  }

  public List<Row> rows() {
    return rows;
  }

  /** On the effects' own scale. */
  public List<List<Double>> covariance() {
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
    return PlainArrays.toLists(reported);
  }

  /**
   * The rows with their p-values adjusted as one family, and for {@code MAX_T} their intervals too.
   */
  public List<Row> adjusted(Multiplicity method) {
    return adjusted(method, row -> true);
  }

  /** The same for a family of only some rows, such as the subgroups'. The others are left out. */
  public List<Row> adjusted(Multiplicity method, Predicate<Row> inFamily) {
    boolean[] apart = new boolean[rows.size()];
    for (int k = 0; k < apart.length; k++) {
      apart[k] = !inferences.get(k).isWald();
    }
    Family family =
        new Family(
            method,
            rows.stream()
                .mapToDouble(row -> inFamily.test(row) ? row.effect().pValue() : Double.NaN)
                .toArray(),
            covariance,
            apart);
    double[] pValues = family.adjusted();
    double ofEach = family.levelOfEach(level);
    List<Row> wider = rowsWith(inference -> inference.at(ofEach));
    return IntStream.range(0, pValues.length)
        .filter(k -> inFamily.test(rows.get(k)))
        .mapToObj(
            k ->
                new Row(
                    wider.get(k).outcome(),
                    wider.get(k).subgroup(),
                    wider.get(k).effect().withPValue(pValues[k])))
        .toList();
  }

  /** Whether a row's test and interval are the score method's. */
  @Internal
  public boolean isScored(int row) {
    return inferences.get(row).score() != null;
  }

  /** The variance of a row on the scale of its test. */
  @Internal
  public double variance(int row) {
    return covariance[row][row];
  }

  /** These have no p-value, since that of a single look would mislead. */
  @Internal
  public List<Row> sequential(double progress) {
    return rowsWith(inference -> inference.sequentially(progress, level).withPValue(Double.NaN));
  }

  private List<Row> rowsWith(Function<Inference, Effect> effect) {
    return IntStream.range(0, inferences.size())
        .mapToObj(
            k ->
                new Row(
                    groups.get(k).outcome(),
                    groups.get(k).subgroup(),
                    effect.apply(inferences.get(k))))
        .toList();
  }
}
