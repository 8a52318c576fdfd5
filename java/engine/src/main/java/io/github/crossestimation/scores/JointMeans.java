package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The means of an outcome's columns in every arm, with the parts of their covariance. Every
 * estimand is a smooth function of these.
 */
public final class JointMeans {
  private final Keys keys;

  /** What to add to each mean; kept apart so that differences lose nothing to it. */
  private final double[] levels;

  private final double[] means;
  private final List<Part> parts;

  /** The variance of the blocks' shares, while it is not among the parts. */
  private final @Nullable Part shares;

  private final double dfOfSlopes;

  private JointMeans(
      Keys keys,
      double[] levels,
      double[] means,
      List<Part> parts,
      @Nullable Part shares,
      double dfOfSlopes) {
    this.dfOfSlopes = dfOfSlopes;
    this.shares = shares;
    this.keys = keys;
    this.levels = levels;
    this.means = means;
    this.parts = parts;
  }

  /** The joint means of one outcome, with its strata pooled by size. */
  public static JointMeans of(Measurements data) {
    return of(Pooling.bySize(new CrossEstimator(data)));
  }

  public static JointMeans of(Pooling pooling) {
    double[] levels = new double[pooling.keys.size()];
    double[] means = new double[levels.length];
    for (int entry = 0; entry < means.length; entry++) {
      levels[entry] = pooling.score(entry).level();
      means[entry] = pooling.mean(entry);
    }
    List<Part> parts = new ArrayList<>();
    for (DesignVariance kind : DesignVariance.of(pooling.layout)) {
      parts.addAll(kind.parts(pooling));
    }
    boolean estimated = pooling.layout.blocked && pooling.layout.uneven;
    return new JointMeans(
        pooling.keys,
        levels,
        means,
        parts,
        estimated ? BlockShares.of(pooling) : null,
        Double.POSITIVE_INFINITY);
  }

  /** The mean over repeated splits of the estimates, and of their covariances. */
  public static JointMeans average(List<JointMeans> repeats) {
    JointMeans first = repeats.get(0);
    double[] means = new double[first.means.length];
    List<Part> sums = new ArrayList<>();
    for (Part part : first.parts) {
      sums.add(new Part(new ArrayList<>(), part.df(), part.working()));
    }
    double[] factors = PlainArrays.filled(means.length, Math.sqrt(1.0 / repeats.size()));
    for (JointMeans repeat : repeats) {
      Vectors.add(means, 1.0 / repeats.size(), repeat.means, 0, means.length);
      for (int p = 0; p < sums.size(); p++) {
        for (VarianceComponent component : repeat.parts.get(p).components()) {
          sums.get(p).components().add(component.scaled(factors));
        }
      }
    }
    return new JointMeans(first.keys, first.levels, means, sums, null, first.dfOfSlopes);
  }

  public Keys keys() {
    return keys;
  }

  public double mean(int entry) {
    return levels[entry] + means[entry];
  }

  /** A mean less its level, which all the means of a column share. */
  double centredMean(int entry) {
    return means[entry];
  }

  /** The size of the values behind a mean, by which to judge its rounding. */
  public double level(int entry) {
    return levels[entry];
  }

  /** One mean less another, as {@link #againstControl} names them. */
  public double difference(Gradient pair) {
    int entry = pair.entries()[0];
    int other = pair.entries()[1];
    return (levels[entry] - levels[other]) + (means[entry] - means[other]);
  }

  /** The gradient of an arm's mean less the control's. */
  public Gradient againstControl(int column, int arm) {
    return Gradient.ofDifference(keys.entry(column, arm), keys.controlFor(column, arm));
  }

  public double variance(Gradient gradient) {
    double sum = 0;
    for (Part part : parts) {
      sum += part.variance(gradient);
    }
    return sum;
  }

  public double covariance(Gradient one, Gradient other) {
    return Vectors.dot(deviations(one), deviations(other));
  }

  List<Part> parts() {
    return parts;
  }

  /** Satterthwaite's rule over the parts; with no variance at all, their sum. */
  public double degreesOfFreedom(Gradient gradient) {
    double total = variance(gradient);
    double inverse = 0;
    double sum = 0;
    for (Part part : parts) {
      double variance = part.variance(gradient);
      double df = part.df().of(gradient.entries());
      inverse += variance > 0 ? (variance / total) * (variance / total) / Math.max(1, df) : 0;
      sum += df;
    }
    return total > 0 ? 1 / inverse : Math.max(1, sum);
  }

  /** The whole matrix, by entry. */
  public double[][] covariance() {
    double[][] covariance = new double[means.length][means.length];
    for (Part part : parts) {
      for (VarianceComponent component : part.components()) {
        component.addTo(covariance);
      }
    }
    Vectors.mirror(covariance);
    return covariance;
  }

  /**
   * Terms whose squares add up to a function's variance: one for each unit or pair, until {@link
   * #compact} merges them. They are linear in the outcome and the predictions.
   */
  public double[] deviations(Gradient gradient) {
    List<double[]> pieces = new ArrayList<>();
    for (Part part : parts) {
      for (VarianceComponent component : part.components()) {
        pieces.add(component.along(gradient));
      }
    }
    return PlainArrays.concatenate(pieces);
  }

  /** A copy of these means and their covariance, in memory that does not grow with the units. */
  public JointMeans compact() {
    return withParts(parts.stream().map(part -> part.map(VarianceComponent::compact)).toList());
  }

  /** A copy whose covariance allows for the blocks' shares of the weight being estimated. */
  public JointMeans withShareVariance() {
    if (shares == null) {
      return this;
    }
    List<Part> all = new ArrayList<>(parts);
    all.add(shares);
    return new JointMeans(keys, levels, means, all, null, dfOfSlopes);
  }

  /** A copy with something added to each mean. */
  public JointMeans moved(double[] byEntry) {
    return new JointMeans(
        keys, levels, Variable.sum(1, means, 1, byEntry), parts, shares, dfOfSlopes);
  }

  /** A copy of these means with another estimate's covariance. */
  public JointMeans withCovarianceOf(JointMeans other) {
    return withParts(other.parts);
  }

  /**
   * A copy in which each arm's variance is multiplied by a factor, and degrees of freedom are
   * divided by the largest factor among the arms involved.
   */
  public JointMeans widened(double[] factorOfArm) {
    double[] factors = new double[means.length];
    Arrays.setAll(factors, entry -> factorOfArm[keys.key(entry).arm()]);
    List<Part> widened = new ArrayList<>();
    for (Part part : inflated(factorOfArm).parts) {
      Part.DegreesOfFreedom df = part.df();
      widened.add(
          new Part(
              part.components(),
              entries ->
                  df.of(entries)
                      / Arrays.stream(entries).mapToDouble(e -> factors[e]).max().orElse(1),
              part.working()));
    }
    return withParts(widened);
  }

  /** A copy in which each arm's variance is multiplied by a factor, and nothing else changes. */
  public JointMeans inflated(double[] factorOfArm) {
    double[] roots = new double[means.length];
    Arrays.setAll(roots, entry -> Math.sqrt(factorOfArm[keys.key(entry).arm()]));
    return withParts(
        parts.stream().map(part -> part.map(component -> component.scaled(roots))).toList());
  }

  /**
   * A copy whose degrees of freedom are cut to a share in each arm, such as that of its units that
   * have an outcome.
   */
  public JointMeans withFewerDf(double[] shareOfArm) {
    List<Part> fewer = new ArrayList<>();
    for (Part part : parts) {
      double[] working = part.working();
      fewer.add(
          new Part(
              part.components(),
              entries ->
                  part.df().of(entries)
                      * Arrays.stream(entries)
                          .map(entry -> keys.key(entry).arm())
                          .filter(arm -> working.length == 0 || working[keys.entry(0, arm)] > 0)
                          .mapToDouble(arm -> shareOfArm[arm])
                          .min()
                          .orElse(1),
              working));
    }
    return withParts(fewer);
  }

  /**
   * A copy whose degrees of freedom allow for slopes that were fitted to each arm's own rows. With
   * two like arms, the t distribution then has the variance that {@link #widened} would give.
   */
  public JointMeans withDfLessSlopes(double[] slopesOfArm, double[] factorOfArm) {
    double[] left = Arrays.stream(slopesOfArm).map(slopes -> 1 / (1 + slopes)).toArray();
    double spent = Arrays.stream(factorOfArm).map(factor -> 1 - 1 / factor).max().orElse(0);
    return new JointMeans(keys, levels, means, withFewerDf(left).parts, shares, 2 / spent);
  }

  /** The degrees of freedom that allow for such slopes alone, in a test that has no others. */
  public double dfOfSlopes() {
    return dfOfSlopes;
  }

  /** A copy with the error of another estimate's control added to every mean alike. */
  public JointMeans withCommonError(JointMeans other) {

    List<Part> sums = new ArrayList<>();
    for (int p = 0; p < parts.size(); p++) {
      sums.add(parts.get(p).plus(other.parts.get(p).map(component -> component.sharing(keys))));
    }
    return withParts(sums);
  }

  JointMeans withParts(List<Part> others) {
    return new JointMeans(keys, levels, means, others, shares, dfOfSlopes);
  }
}
