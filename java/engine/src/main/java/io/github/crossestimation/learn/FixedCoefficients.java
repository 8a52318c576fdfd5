package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Slopes that were chosen elsewhere: in an earlier study, or on blinded data. They are named as the
 * encoded columns are, and a column that is not named gets 0. Immutable.
 */
public final class FixedCoefficients implements Learner {
  private final Map<String, Double> shared;
  private final Map<String, Map<String, Double>> byArm;
  private final double fittedHere;

  private FixedCoefficients(
      Map<String, Double> shared, Map<String, Map<String, Double>> byArm, double fittedHere) {
    this.shared = shared;
    this.byArm = byArm;
    this.fittedHere = fittedHere;
  }

  /**
   * Slopes that every arm shares, by their columns' names.
   *
   * @throws IllegalArgumentException if a slope is not finite
   */
  public static FixedCoefficients of(Map<String, Double> slopes) {
    return new FixedCoefficients(checked(slopes), Map.of(), 0);
  }

  /**
   * A copy in which one arm has slopes of its own.
   *
   * @throws IllegalArgumentException if a slope is not finite
   */
  public FixedCoefficients withArm(String arm, Map<String, Double> slopes) {
    Map<String, Map<String, Double>> all = new HashMap<>(byArm);
    all.put(arm, checked(slopes));
    return new FixedCoefficients(shared, Map.copyOf(all), fittedHere);
  }

  /**
   * How many slopes were fitted to this same trial; the variance grows to allow for them.
   *
   * @throws IllegalArgumentException if the count is negative or NaN
   */
  public FixedCoefficients withDegreesOfFreedom(double count) {
    return new FixedCoefficients(shared, byArm, Require.notNegative("df", new double[] {count})[0]);
  }

  @Override
  public String name() {
    return "fixed";
  }

  @Override
  public boolean usesFolds() {
    return false;
  }

  @Internal
  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.FITTED_ELSEWHERE);
  }

  /**
   * Multiplies the encoded columns by the slopes.
   *
   * @throws IllegalArgumentException if a slope names an unknown arm, or does not name exactly one
   *     encoded column
   */
  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    for (String arm : byArm.keySet()) {
      if (!experiment.arms().contains(arm)) {
        throw new IllegalArgumentException(
            "The coefficients are for arm \""
                + arm
                + "\", but the arms are "
                + Labels.list(experiment.arms())
                + ".");
      }
    }
    List<String> names = experiment.covariates().features().names();
    Map<String, Integer> columnOfName = new HashMap<>();
    for (int j = 0; j < names.size(); j++) {
      columnOfName.merge(names.get(j), j, (one, other) -> -1);
    }
    double[][] slopes = new double[experiment.arms().size()][names.size()];
    for (int arm = 0; arm < slopes.length; arm++) {
      for (Map.Entry<String, Double> slope :
          byArm.getOrDefault(experiment.arms().get(arm), shared).entrySet()) {
        int column = columnOfName.getOrDefault(slope.getKey(), -1);
        if (column < 0) {
          throw new IllegalArgumentException(
              "There is a coefficient for `"
                  + slope.getKey()
                  + "`, which must name exactly one of the encoded covariates: "
                  + Labels.list(names)
                  + ".");
        }
        slopes[arm][column] = slope.getValue();
      }
    }
    return LinearPrediction.of(
            experiment,
            new double[][][] {slopes},
            Folds.single(experiment.rows()),
            Diagnostics.NONE,
            context.workers())
        .withSlopesSpent(fittedHere);
  }

  private static Map<String, Double> checked(Map<String, Double> slopes) {
    Require.finite(
        "coefficients", slopes.values().stream().mapToDouble(Double::doubleValue).toArray());
    return Collections.unmodifiableMap(new TreeMap<>(slopes));
  }
}
