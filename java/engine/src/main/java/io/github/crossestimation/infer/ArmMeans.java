package io.github.crossestimation.infer;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Arm means and their covariance, from which every contrast follows.
 *
 * <p>Entry a is arm a's mean over the blocks that compare it with the control. Where some block
 * lacks an arm, further entries hold the control's mean over each of those sets of blocks.
 *
 * @param level what to add to every mean; kept apart so that differences lose nothing to it
 * @param parts independent parts of the covariance
 */
@Internal
public record ArmMeans(int arms, double level, double[] means, List<Part> parts) {
  /** A part of the covariance, with its degrees of freedom in each arm's contrast. */
  public record Part(double[][] covariance, double[] degreesOfFreedom) {}

  /** The estimate from predictions, with strata that are the blocks or pieces of them. */
  public static ArmMeans of(Experiment experiment, double[][] predictions, int[] stratumOfRow) {
    double[] outcome = experiment.outcomes();
    List<Stratum> strata =
        Stratum.ofRows(experiment.design(), stratumOfRow, Vectors.centred(outcome), predictions);
    return new Pooling(strata, experiment.design()).pool(Vectors.mean(outcome));
  }

  /** The estimate from the folds of a simple design. */
  public static ArmMeans of(List<Stratum> folds, double level) {
    return new Pooling(folds, null).pool(level);
  }

  /** The mean over repeated splits of the estimates, and of their covariances. */
  public static ArmMeans average(List<ArmMeans> repeats) {
    ArmMeans first = repeats.get(0);
    int size = first.means.length;
    double share = 1.0 / repeats.size();
    double[] means = new double[size];
    List<Part> parts =
        first.parts.stream()
            .map(part -> new Part(new double[size][size], part.degreesOfFreedom))
            .toList();
    for (ArmMeans repeat : repeats) {
      Vectors.add(means, share, repeat.means, 0, size);
      for (int p = 0; p < parts.size(); p++) {
        for (int t = 0; t < size; t++) {
          Vectors.add(
              parts.get(p).covariance[t], share, repeat.parts.get(p).covariance[t], 0, size);
        }
      }
    }
    return repeats.size() == 1 ? first : new ArmMeans(first.arms, first.level, means, parts);
  }

  /** These means with another estimate's covariance. */
  public ArmMeans withCovarianceOf(ArmMeans other) {
    return new ArmMeans(arms, level, means, other.parts);
  }

  /** A copy in which each arm's mean has its variance multiplied by a factor. */
  public ArmMeans scaled(double[] factorOfArm) {
    List<Part> scaled = new ArrayList<>();
    for (Part part : parts) {
      double[][] covariance = new double[means.length][means.length];
      for (int s = 0; s < means.length; s++) {
        for (int t = 0; t < means.length; t++) {
          covariance[s][t] =
              part.covariance[s][t]
                  * Math.sqrt(factorOfArm[s < arms ? s : 0] * factorOfArm[t < arms ? t : 0]);
        }
      }
      scaled.add(new Part(covariance, part.degreesOfFreedom));
    }
    return new ArmMeans(arms, level, means, scaled);
  }

  /**
   * A copy in which each contrast's degrees of freedom shrink by the larger of its arms' factors.
   */
  public ArmMeans withFreedomDividedBy(double[] factorOfArm) {
    return new ArmMeans(
        arms,
        level,
        means,
        parts.stream()
            .map(
                part ->
                    new Part(
                        part.covariance,
                        IntStream.range(0, arms)
                            .mapToDouble(
                                arm ->
                                    Math.max(
                                        1,
                                        part.degreesOfFreedom[arm]
                                            / Math.max(factorOfArm[0], factorOfArm[arm])))
                            .toArray()))
            .toList());
  }

  /** A copy with an error common to all arms added to each part. Differences do not feel it. */
  public ArmMeans withCommonVariance(IntToDoubleFunction ofPart) {
    return new ArmMeans(
        arms,
        level,
        means,
        IntStream.range(0, parts.size())
            .mapToObj(
                p ->
                    new Part(
                        Arrays.stream(parts.get(p).covariance)
                            .map(
                                row ->
                                    Arrays.stream(row)
                                        .map(value -> value + ofPart.applyAsDouble(p))
                                        .toArray())
                            .toArray(double[][]::new),
                        parts.get(p).degreesOfFreedom))
            .toList());
  }

  /** The entry that holds the control's mean for an arm's contrast. */
  int controlFor(int arm) {
    return means.length == arms ? 0 : arms - 1 + arm;
  }

  public double mean(int entry) {
    return level + means[entry];
  }

  public double covariance(int entry, int other) {
    double sum = 0;
    for (Part part : parts) {
      sum += part.covariance[entry][other];
    }
    return sum;
  }

  public double difference(int arm) {
    return means[arm] - means[controlFor(arm)];
  }

  public double varianceOfDifference(int arm) {
    int control = controlFor(arm);
    return Math.max(
        0, covariance(arm, arm) + covariance(control, control) - 2 * covariance(arm, control));
  }
}
