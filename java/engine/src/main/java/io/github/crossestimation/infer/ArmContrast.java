package io.github.crossestimation.infer;

import io.github.crossestimation.data.Measure;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Series;
import java.util.List;

/** One arm's value against the control's. */
@Internal
public record ArmContrast(Contrast contrast, int arm, ArmValue values) implements Estimand {
  /** Of plain means. */
  public ArmContrast(Contrast contrast, int arm, List<String> arms) {
    this(contrast, arm, new ArmValue(Measure.MEAN, arms));
  }

  @Override
  public String label() {
    return values.arms().get(arm);
  }

  @Override
  public Linearized at(JointMeans means) {
    if (contrast == Contrast.DIFFERENCE && values.measure() != Measure.RATIO) {
      Gradient difference = means.againstControl(Series.OUTCOME, arm);
      return new Linearized(means.difference(difference), difference);
    }
    Linearized base = values.ofControlFor(means, arm);
    Linearized own = values.of(means, arm);
    if (contrast != Contrast.DIFFERENCE) {
      values.requireInRange(means, base, contrast == Contrast.ODDS_RATIO);
      values.requireInRange(means, own, contrast == Contrast.ODDS_RATIO);
    }
    return new Linearized(
        contrast.link(own.value()) - contrast.link(base.value()),
        own.gradient()
            .times(contrast.linkSlope(own.value()))
            .plus(-contrast.linkSlope(base.value()), base.gradient()));
  }
}
