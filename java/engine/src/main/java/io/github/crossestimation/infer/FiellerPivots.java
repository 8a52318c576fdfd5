package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import org.jspecify.annotations.Nullable;

/** The test and the interval of the effect on compliers. */
@Internal
public record FiellerPivots(FirstStage firstStage) implements Pivots {
  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    boolean exact = wald.error() == 0 && !Double.isNaN(wald.value());
    return firstStage.needsFieller() && !exact ? new Fieller(wald, firstStage) : null;
  }
}
