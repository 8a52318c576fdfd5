package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.ArrayList;
import java.util.List;

/** The variances and degrees of freedom of effects in one set of joint means. */
@Internal
public final class DeltaMethod {
  private final List<Gradient> gradients = new ArrayList<>();
  private final List<Inference> inferences = new ArrayList<>();

  /** {@code effects} has one for each of the arms after the control. */
  public DeltaMethod(JointMeans means, List<Linearized> effects, Scale scale, List<String> arms) {
    for (Linearized effect : effects) {
      gradients.add(effect.gradient());
      inferences.add(infer(means, arms.get(gradients.size()), scale, effect));
    }
  }

  public static Inference infer(JointMeans means, String label, Scale scale, Linearized found) {
    double variance = Double.isNaN(found.value()) ? Double.NaN : means.variance(found.gradient());
    // Arms that are each constant leave only rounding, which must not pass for precision.
    double noise = Double.isFinite(found.value()) ? 1e-14 * found.value() : 0;
    // So does an outcome that is a constant multiple of its second column.
    Gradient gradient = found.gradient();
    for (int k = 0; gradient.entries().length > 2 && k < gradient.entries().length; k++) {
      double alone =
          means.variance(
              new Gradient(new int[] {gradient.entries()[k]}, new double[] {gradient.slopes()[k]}));
      noise = Math.max(Math.abs(noise), 1e-7 * Math.sqrt(alone));
    }
    return new Inference(
        label,
        scale,
        found.value(),
        variance <= noise * noise ? 0 : variance,
        means.degreesOfFreedom(found.gradient()),
        null);
  }

  public List<Inference> inferences() {
    return inferences;
  }

  public List<Gradient> gradients() {
    return gradients;
  }
}
