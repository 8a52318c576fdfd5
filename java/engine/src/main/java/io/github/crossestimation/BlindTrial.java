package io.github.crossestimation;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.GroupCentring;
import java.util.List;

/**
 * An experiment's encoded covariates and outcome, centred within each arm. An analyst can search
 * for a specification on these without seeing the effect, and hand the slopes to {@code
 * FixedCoefficients}. Immutable.
 */
public final class BlindTrial {
  private final Experiment experiment;
  private final GroupCentring byArm;

  private BlindTrial(Experiment experiment) {
    this.experiment = experiment;
    byArm = new GroupCentring(experiment.design().armOfRow());
  }

  /** Hides an experiment's effect, by taking each arm's means off its rows. */
  public static BlindTrial of(Experiment experiment) {
    return new BlindTrial(experiment);
  }

  /** The encoded columns' names, by which their slopes go back in. */
  public List<String> names() {
    return experiment.covariates().encodedNames();
  }

  /**
   * The encoded column at this place among the {@link #names()}, less its mean in each row's arm.
   *
   * @throws IndexOutOfBoundsException if there is no such column
   */
  public double[] column(int index) {
    return byArm.centre(experiment.covariates().encodedColumn(index));
  }

  /** Each row's outcome, less the mean of its arm. */
  public double[] outcome() {
    return byArm.centre(experiment.outcomes());
  }
}
