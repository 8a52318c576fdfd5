package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An outcome whose effect is that on compliers. The take-up is recorded after the outcome's own
 * columns.
 */
public record Compliers(Metric outcome) implements Metric {
  private static final Kind KIND = differenceOnly(Kind.named("the effect on compliers"));

  private static Kind differenceOnly(Kind kind) {
    String advice = "That is a difference: leave the contrast out.";
    return kind.without(Feature.RATIO, advice)
        .without(Feature.LIFT, advice)
        .without(Feature.ODDS_RATIO, advice);
  }

  @Override
  public Kind kind() {
    return new Kind(
        KIND.label(), outcome.kind().properties(), KIND.unsupported(), outcome.kind().definition());
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    Response own = outcome.influenceColumns(withoutTakeUp(recorded), design, inverses);
    return new Response(
        this,
        new ComplierEstimand(own.estimand()),
        recorded,
        List.of(own.columns().get(0), recorded.get(recorded.size() - 1)));
  }

  /** Only counted rows are summarised in this form, so it is never stored. */
  @Override
  public @Nullable MomentKind momentForm() {
    MomentKind own = outcome.momentForm();
    return own == null
        ? null
        : new MomentKind("compliers", 2, this, new ComplierEstimand(own.estimand()));
  }

  @Override
  public @Nullable Censoring censoring(List<double[]> recorded) {
    return outcome.censoring(withoutTakeUp(recorded));
  }

  @Override
  public @Nullable IntPredicate events(List<double[]> recorded) {
    return outcome.events(withoutTakeUp(recorded));
  }

  private static List<double[]> withoutTakeUp(List<double[]> recorded) {
    return recorded.subList(0, recorded.size() - 1);
  }
}
