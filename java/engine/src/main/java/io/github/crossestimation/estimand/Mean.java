package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.infer.Proportion;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** An arm's mean, whose difference between arms is the average treatment effect (ATE). */
public record Mean() implements Metric, Estimand {
  private static final Kind KIND = Kind.ofMean();

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    return new Response(this, this, recorded, recorded);
  }

  @Override
  public MomentKind momentForm() {
    return MomentKind.MEAN;
  }

  @Override
  public @Nullable IntPredicate events(List<double[]> recorded) {
    double[] values = recorded.get(0);
    return Arrays.stream(values).allMatch(value -> value == 0 || value == 1)
        ? row -> values[row] == 1
        : null;
  }

  @Override
  public @Nullable Proportion proportion(double[] range, BooleanSupplier isBinary) {
    return isBinary.getAsBoolean() ? Proportion.between(range[0], range[1]) : null;
  }
}
