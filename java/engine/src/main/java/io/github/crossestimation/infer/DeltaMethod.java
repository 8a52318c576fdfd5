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
    double variance = Double.isNaN(found.value()) ? Double.NaN : variance(means, found);
    double df = means.degreesOfFreedom(found.gradient().times(variance == 0 ? 0 : 1));
    return new Inference(label, scale, found.value(), variance, df);
  }

  /** An effect's variance, or 0 if that is only rounding. */
  public static double variance(JointMeans means, Linearized found) {
    // Arms that are each constant leave only rounding, which must not pass for precision.
    double noise = Double.isFinite(found.value()) ? 1e-14 * Math.abs(found.value()) : 0;
    Gradient gradient = found.gradient();
    for (int k = 0; k < gradient.entries().length; k++) {
      // So do means whose errors cancel, as in pairs that all differ alike.
      double alone = Math.sqrt(means.variance(Gradient.of(gradient.entries()[k])));
      noise = Math.max(noise, 1e-7 * Math.abs(gradient.slopes()[k]) * alone);
    }
    double variance = means.variance(gradient);
    return variance <= noise * noise ? 0 : variance;
  }

  public List<Inference> inferences() {
    return inferences;
  }

  public List<Gradient> gradients() {
    return gradients;
  }
}
