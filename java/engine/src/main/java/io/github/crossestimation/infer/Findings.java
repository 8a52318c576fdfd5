package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of analysing a study: every outcome in every subgroup, and what follows from them
 * together. Immutable.
 */
public final class Findings {
  private final List<Result> results;
  private final List<Facts> facts;
  private final JointEffects joint;
  private final double[][] armCovariance;
  private final Size size;
  private final List<String> notes;
  private final List<String> warnings;
  private final List<RowValues> rowValues;

  /**
   * One outcome in one subgroup. Only the whole trial's estimate describes the learner, and has
   * notes.
   *
   * @param subgroup "overall", or a variable and its level, as in "sex = f"
   * @param firstStage null unless the effect is on compliers
   */
  public record Result(
      String outcome, String subgroup, Estimate estimate, @Nullable FirstStage firstStage) {
    @Internal
    public Result {}
  }

  /** The rows and units that count for some outcome. */
  @Internal
  public record Size(long rows, long units) {}

  /**
   * What a report says of one result, beside its effects.
   *
   * @param events by arm, as are those {@code atRisk}; empty if there are none
   * @param areShares whether the arms' values are risks
   * @param definition its horizon or its quantile, in words; empty if it has neither
   */
  @Internal
  public record Facts(
      List<Long> events,
      boolean areShares,
      List<Long> atRisk,
      String definition,
      boolean weighted) {}

  @Internal
  public Findings(
      List<Result> results,
      List<Facts> facts,
      JointEffects joint,
      double[][] armCovariance,
      Size size,
      List<String> notes,
      List<String> warnings,
      List<RowValues> rowValues) {
    this.rowValues = List.copyOf(rowValues);
    this.results = List.copyOf(results);
    this.facts = facts;
    this.joint = joint;
    this.armCovariance = armCovariance;
    this.size = size;
    this.notes = List.copyOf(notes);
    this.warnings = List.copyOf(warnings);
  }

  /**
   * Reads what {@link #toBytes} wrote, in this release or an earlier one. Every comparison and test
   * then works as before, with no data.
   *
   * @throws IllegalArgumentException if the bytes are not findings, are damaged, or are in a later
   *     release's format
   */
  public static Findings fromBytes(byte[] bytes) {
    return FindingsFormat.read(bytes);
  }

  /** The stored form, with its version and a checksum. It holds any {@link #rowValues()}. */
  public byte[] toBytes() {
    return FindingsFormat.write(this);
  }

  /** The results by outcome, and for each the whole trial and then its subgroups. */
  public List<Result> results() {
    return results;
  }

  /**
   * For the result at this place among the {@link #results()}: by arm, the rows that had the event,
   * up to any horizon. Empty unless the outcome is 0 or 1, or a censored time.
   *
   * @throws IndexOutOfBoundsException if there is no such result
   */
  public List<Long> events(int result) {
    return facts.get(result).events();
  }

  /**
   * For the result at this place among the {@link #results()}: by arm, the rows that were still at
   * risk at its horizon. Empty unless the outcome is one horizon of a curve.
   *
   * @throws IndexOutOfBoundsException if there is no such result
   */
  public List<Long> atRisk(int result) {
    return facts.get(result).atRisk();
  }

  @Internal
  public List<Facts> facts() {
    return facts;
  }

  /** Each arm against the control, or a factorial's effects. */
  public EffectTable effects() {
    return compare(Comparison.usual(joint.arms(), joint.factors()));
  }

  /**
   * The effects with intervals that hold over any number of looks at a running trial, and are
   * narrowest at about its planned size, which must not change between looks. Their p-values are
   * NaN.
   *
   * @throws IllegalArgumentException if the planned size is not positive
   */
  public List<EffectTable.Row> sequential(long plannedRows) {
    return effects()
        .sequential(size.rows() / Require.positive("plannedRows", (double) plannedRows));
  }

  /**
   * Each arm against each earlier one.
   *
   * @throws IllegalArgumentException if that makes over 5,000 comparisons, or for a win probability
   *     with more than two arms
   */
  public EffectTable compareArms() {
    return compare(Comparison.pairwise(joint.arms()));
  }

  /**
   * Named contrasts, in the map's order. Each has a weight for every arm, the control's first, and
   * these add to 0. For ratios they weigh the logarithms.
   *
   * @throws IllegalArgumentException if there is no contrast, the weights are not as described or
   *     are all 0, the effect is on compliers, or a win probability's contrast is not of one arm
   *     against the control
   */
  public EffectTable compareArms(Map<String, double[]> contrasts) {
    Require.atLeast("The number of contrasts", contrasts.size(), 1);
    if (results.get(0).firstStage() != null) {
      throw new IllegalArgumentException(
          "Contrasts are not supported for the effect on compliers, which compares no arms.");
    }
    return compare(
        contrasts.entrySet().stream()
            .map(named -> Comparison.of(named.getKey(), named.getValue(), joint.arms().size()))
            .toList());
  }

  /**
   * Each subgroup's effects against those of each earlier level of its variable: their difference,
   * or for ratios their ratio. For a win probability it is the ratio of the win odds.
   *
   * @throws IllegalArgumentException if there are no two subgroups to compare, or over 5,000
   *     comparisons
   */
  public EffectTable compareSubgroups() {
    return SubgroupComparisons.of(joint, results.get(0).estimate().settings().confidenceLevel());
  }

  /**
   * For each outcome: that the arms are equal, a factorial's terms, and that each variable's
   * subgroups have the same effects.
   */
  public List<JointTest> tests() {
    return JointTests.of(joint);
  }

  /**
   * For each effect of the whole trial on a mean whose missing values were modelled: the tipping
   * point in its arm, and then that in the control.
   *
   * @throws IllegalArgumentException if there is no such mean, the trial is a factorial, or the
   *     effect is on compliers
   */
  public List<TippingPoint> tippingPoints() {
    return tippingPoints(effect -> null);
  }

  /**
   * The tipping points of another conclusion, such as non-inferiority.
   *
   * @throws IllegalArgumentException as {@link #tippingPoints()} does, or if a margin is impossible
   *     on an effect's scale
   */
  public List<TippingPoint> tippingPoints(Hypothesis hypothesis) {
    return tippingPoints(effect -> hypothesis);
  }

  private List<TippingPoint> tippingPoints(IntFunction<@Nullable Hypothesis> hypotheses) {
    return Tipping.of(joint, hypotheses, results.get(0).estimate().settings().confidenceLevel())
        .stream()
        .flatMap(search -> search.points().stream())
        .toList();
  }

  /** The covariance of the arms' adjusted means, in the order of {@link #results()}. */
  public List<List<Double>> armCovariance() {
    return PlainArrays.toLists(armCovariance);
  }

  /** Each row's fold, predictions and influence, by outcome and repeat; empty unless asked for. */
  public List<RowValues> rowValues() {
    return rowValues;
  }

  /** What the analysis did that was not asked for. */
  public List<String> notes() {
    return notes;
  }

  /** What may make the result less than it seems. */
  public List<String> warnings() {
    return warnings;
  }

  /** The table of effects, and then the notes and the warnings. */
  @Override
  public String toString() {
    return EffectsPrintout.of(this);
  }

  /** A copy with notes and warnings about the whole trial before its own. */
  @Internal
  public Findings withRemarks(List<String> moreNotes, List<String> moreWarnings) {
    List<Result> noted =
        results.stream()
            .map(
                own ->
                    own.subgroup().equals(results.get(0).subgroup())
                        ? new Result(
                            own.outcome(),
                            own.subgroup(),
                            own.estimate().withRemarks(moreNotes, moreWarnings),
                            own.firstStage())
                        : own)
            .toList();
    return new Findings(
        noted,
        facts,
        joint,
        armCovariance,
        size,
        Stream.concat(moreNotes.stream(), notes.stream()).toList(),
        Stream.concat(moreWarnings.stream(), warnings.stream()).toList(),
        rowValues);
  }

  @Internal
  public Size size() {
    return size;
  }

  @Internal
  public JointEffects joint() {
    return joint;
  }

  private EffectTable compare(List<Comparison> comparisons) {
    return joint.compare(comparisons, results.get(0).estimate().settings().confidenceLevel());
  }
}
