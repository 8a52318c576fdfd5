package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import java.util.List;

/**
 * One of Manski's (1990) bounds on the average effect: the missing outcomes are put at the ends of
 * their range, at one end in the control and at the other in the other arms. It reads the outcome,
 * with any number where that is missing, and then whether it was seen.
 *
 * @param ifControl what a control's missing outcome is taken to be
 */
public record ManskiBound(double ifControl, double ifTreated) implements Metric {
  @Override
  public String label() {
    return "a bound";
  }

  @Override
  public boolean hasInfluenceValues() {
    return true;
  }

  @Override
  public Response respond(List<double[]> recorded, Design design) {
    double[] values = recorded.get(0).clone();
    for (int row = 0; row < values.length; row++) {
      if (recorded.get(1)[row] == 0) {
        values[row] = design.armOfRow()[row] == 0 ? ifControl : ifTreated;
      }
    }
    return new Response(this, this, recorded, List.of(values));
  }
}
