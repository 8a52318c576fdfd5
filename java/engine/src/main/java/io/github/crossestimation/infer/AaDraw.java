package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What an A/A test keeps of one effect in one draw.
 *
 * @param treated the comparison's weight on all the arms but the control
 */
@Internal
public record AaDraw(
    EffectTable.Row row, Adjustment.Gain gain, Scale scale, double treated, double controlMean) {
  /** Every effect of one draw's findings. */
  public static List<AaDraw> of(Findings findings) {
    EffectTable table = findings.effects();
    List<Comparison> comparisons =
        Comparison.usual(findings.joint().arms(), findings.joint().factors());
    List<AaDraw> all = new ArrayList<>();
    for (Findings.Result result : findings.results()) {
      for (int k = 0; k < comparisons.size(); k++) {
        all.add(
            new AaDraw(
                table.rows().get(all.size()),
                result.estimate().adjustment().gains().get(k),
                table.scaleOfRow(all.size()),
                Vectors.sum(comparisons.get(k).ofEffects(0).slopes()),
                result.estimate().arms().get(0).mean()));
      }
    }
    return all;
  }

  /**
   * Sums up one effect's draws. {@code treatedMean} turns the control's mean into the others', and
   * is null if there is no effect.
   */
  public static AaResult.Row summarize(
      List<AaDraw> all,
      @Nullable DoubleUnaryOperator treatedMean,
      Contrast contrast,
      double level) {
    List<AaDraw> draws = all.stream().filter(own -> !Double.isNaN(own.effect().pValue())).toList();
    AaDraw first = all.get(0);
    double control = mean(draws, AaDraw::controlMean);
    double tested =
        treatedMean == null
            ? 0
            : contrast.link(treatedMean.applyAsDouble(control)) - contrast.link(control);
    double truth = first.scale.reported(first.treated * tested);
    double rejected = share(draws, own -> own.effect().pValue() < 1 - level);
    return new AaResult.Row(
        first.row.outcome(),
        first.row.subgroup(),
        first.effect().arm(),
        rejected,
        Math.sqrt(rejected * (1 - rejected) / draws.size()),
        share(draws, own -> own.effect().low() <= truth && truth <= own.effect().high()),
        mean(draws, own -> own.gain.varianceRatio()),
        mean(draws, own -> Math.pow(own.effect().estimate() - truth, 2))
            / mean(draws, own -> Math.pow(own.gain.unadjusted().estimate() - truth, 2)),
        share(draws, own -> own.gain.unadjusted().pValue() < 1 - level),
        draws.size());
  }

  private Effect effect() {
    return row.effect();
  }

  private static double share(List<AaDraw> draws, Predicate<AaDraw> condition) {
    return (double) draws.stream().filter(condition).count() / draws.size();
  }

  /** A ratio is infinite in a draw that leaves an arm no events, and such values are left out. */
  private static double mean(List<AaDraw> draws, ToDoubleFunction<AaDraw> figure) {
    return draws.stream().mapToDouble(figure).filter(Double::isFinite).average().orElse(Double.NaN);
  }
}
