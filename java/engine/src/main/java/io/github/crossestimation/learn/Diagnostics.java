package io.github.crossestimation.learn;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.ArrayList;
import java.util.List;

/**
 * What a learner has to say beside its predictions.
 *
 * @param importance for each covariate, how much it was used, on any scale; empty if unknown
 */
@Internal
public record Diagnostics(
    double[] importance,
    List<TuningCurve> curves,
    List<Member> members,
    List<String> notes,
    List<String> warnings) {
  public static final Diagnostics NONE = of(new double[0], List.of());

  /** One of a stack's learners, with its place among them and its mean weight over the folds. */
  public record Member(int place, String name, double weight, Predictions predictions) {}

  public static Diagnostics of(double[] importance, List<TuningCurve> curves) {
    return new Diagnostics(importance, curves, List.of(), List.of(), List.of());
  }

  Diagnostics withNotes(List<String> more) {
    List<String> all = new ArrayList<>(notes);
    all.addAll(more);
    return new Diagnostics(importance, curves, members, all, warnings);
  }

  Diagnostics withCurve(TuningCurve curve) {
    return new Diagnostics(importance, List.of(curve), members, notes, warnings);
  }

  Diagnostics withImportance(double[] other) {
    return new Diagnostics(other, curves, members, notes, warnings);
  }

  /** Importance as shares that add to 1, or all 0. */
  public double[] importanceShares() {
    double[] shares = importance.clone();
    double total = Vectors.sum(shares);
    Vectors.scale(shares, total > 0 ? 1 / total : 0);
    return shares;
  }
}
