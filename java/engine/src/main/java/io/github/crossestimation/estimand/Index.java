package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The mean of some parts, each in the control arm's standard deviations (Kling, Liebman and Katz
 * 2007). The first column is the index. Each other arm has one more, which carries the error that
 * the estimated SDs pass to its effect.
 *
 * @param scales those of the whole trial, which its subgroups keep; null until they are known
 */
public record Index(List<String> parts, @Nullable Scales scales) implements Metric, Estimand {
  private static final String IS_A_DIFFERENCE =
      "The control's mean is 0, so leave the contrast out.";
  private static final Kind KIND =
      Kind.named("an index")
          .with(Kind.Property.CARRIES_NUISANCE)
          .without(Feature.COMPLIERS, "Give the assignment alone, for its effect.")
          .without(Feature.FIXED_MODEL, "Give its predictions as a covariate.")
          .without(Feature.RATIO, IS_A_DIFFERENCE)
          .without(Feature.LIFT, IS_A_DIFFERENCE)
          .without(Feature.ODDS_RATIO, IS_A_DIFFERENCE);

  /** By part, the mean and the SD of so many controls. */
  public record Scales(double[] centres, double[] spreads, int controls) {}

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Scale scale(Contrast contrast) {
    return Scale.DIFFERENCE;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    Heap.require(
        16.0 * design.rows() * design.arms() * design.arms(),
        "An index in " + design.arms() + " arms");
    int[] seenArms = new int[design.rows()];
    Arrays.setAll(
        seenArms,
        row ->
            recorded.stream().anyMatch(part -> Double.isNaN(part[row]))
                ? -1
                : design.armOfRow()[row]);
    Groups arms = Groups.of(seenArms, design.arms());
    Scales own = scales != null ? scales : scalesOf(recorded, design, arms.members(0));
    List<double[]> scores = new ArrayList<>();
    double[] index = new double[design.rows()];
    for (int k = 0; k < parts.size(); k++) {
      int part = k;
      scores.add(
          Arrays.stream(recorded.get(k))
              .map(value -> (value - own.centres[part]) / own.spreads[part])
              .toArray());
      Vectors.add(index, 1.0 / parts.size(), scores.get(k), 0, index.length);
    }
    List<double[]> columns = new ArrayList<>(List.of(index));
    for (int arm = 1; arm < design.arms(); arm++) {
      columns.add(new ErrorOfScales(design, arms, arm, own.controls).column(scores, index));
    }
    Index scaled = new Index(parts, own);
    return new Response(scaled, scaled, recorded, columns);
  }

  @Override
  public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    Linearized plain = Linearized.difference(means, 0, arm);
    return new Linearized(
        plain.value(), plain.gradient().plus(-1, Gradient.of(means.keys().controlFor(arm, arm))));
  }

  private Scales scalesOf(List<double[]> recorded, Design design, int[] controls) {
    double[] weights = Arrays.stream(controls).mapToDouble(design::weight).toArray();
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    Scales found = new Scales(new double[parts.size()], new double[parts.size()], controls.length);
    for (int k = 0; k < parts.size(); k++) {
      double[] values = PlainArrays.pick(recorded.get(k), controls);
      if (values.length < 2 || Descriptives.isConstant(values)) {
        throw new Inestimable(
            "The part `"
                + parts.get(k)
                + "` does not vary in the control arm, so it has no SD to be measured in.",
            "Leave it out of the index.");
      }
      double centre = Vectors.dot(weights, values);
      Arrays.setAll(values, row -> (values[row] - centre) * (values[row] - centre));
      found.centres[k] = centre;
      found.spreads[k] =
          Math.sqrt(Vectors.dot(weights, values) / (1 - Vectors.dot(weights, weights)));
    }
    return found;
  }
}
