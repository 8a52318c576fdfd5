package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Switches;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Blocks with a single unit in some arm have no variance of their own, and get the variance between
 * their estimates. Each has a slot, with its estimate's distance from their mean times a factor.
 */
final class BetweenPairs implements DesignVariance {
  record ByScope(Keys keys, double[] df) implements Part.DegreesOfFreedom {
    @Override
    public double of(int[] entries) {
      double least = Double.POSITIVE_INFINITY;
      for (int entry : entries) {
        least = Math.min(least, df[keys.key(entry).scope()]);
      }
      return least;
    }
  }

  @Override
  public List<Part> parts(Pooling pooling) {
    Keys keys = pooling.keys;
    double[][] byEntry = new double[keys.size()][];
    Arrays.fill(byEntry, Variable.NONE);
    double[] df = new double[keys.scopes.size()];
    double[] sizeOfStratum = pooling.layout.weightsOfStrata();
    for (int scope = 0; scope < df.length; scope++) {
      int[] pairs = pooling.pairs(scope);
      if (pairs.length < 2) {
        continue;
      }
      double[] sizes = Arrays.stream(pairs).mapToDouble(pair -> sizeOfStratum[pair]).toArray();
      double[] factors = factors(sizes, pooling.layout.uneven);
      df[scope] =
          pooling.layout.uneven ? Cr2.degreesOfFreedom(sizes) : degreesOfFreedom(sizes, factors);
      for (int entry = 0; entry < byEntry.length; entry++) {
        if (keys.key(entry).scope() == scope) {
          byEntry[entry] =
              deviations(pooling.score(entry).means(), pooling.weights[scope], pairs, factors);
        }
      }
    }
    return List.of(
        new Part(
            List.of(
                new VarianceComponent(
                    pooling.layout.strata(), byEntry, SamplingUnits.pairs(pooling.layout))),
            new ByScope(keys, df),
            Variable.NONE));
  }

  /** The blocks less one, unless the variance rests on under half of them, by Kish's count. */
  private static double degreesOfFreedom(double[] sizes, double[] factors) {
    double[] terms = new double[sizes.length];
    Arrays.setAll(terms, k -> Math.pow(sizes[k] * factors[k], 2));
    double effective = Math.pow(Vectors.sum(terms), 2) / Vectors.dot(terms, terms);
    return Math.min(sizes.length - 1, 2 * effective);
  }

  private static double[] deviations(
      double[] estimates, double[] weights, int[] pairs, double[] factors) {
    // Measured from one of themselves, equal estimates deviate by exactly 0.
    double origin = estimates[pairs[0]];
    double weight = 0;
    double sum = 0;
    for (int pair : pairs) {
      weight += weights[pair];
      sum += weights[pair] * (estimates[pair] - origin);
    }
    double[] deviations = new double[estimates.length];
    for (int k = 0; k < pairs.length; k++) {
      deviations[pairs[k]] =
          factors[k] * weights[pairs[k]] * (estimates[pairs[k]] - origin - sum / weight);
    }
    return deviations;
  }

  /** With equal sizes, each of these is the usual variance of matched pairs. */
  private static double[] factors(double[] sizes, boolean uneven) {
    double total = Vectors.sum(sizes);
    DoubleStream shares = Arrays.stream(sizes).map(size -> size / total);
    if (uneven || Arrays.stream(sizes).allMatch(size -> size == sizes[0])) {
      // CR2 with the pairs as clusters, which allows for the total of rows being random.
      return shares.map(share -> 1 / Math.sqrt(1 - share)).toArray();
    }
    if (Arrays.stream(sizes).anyMatch(size -> size >= Switches.JACKKNIFE_FROM_SHARE * total)) {
      // The jackknife, which errs high however much one block weighs.
      return shares.map(share -> 1 / (1 - share)).toArray();
    }
    // Pashley and Miratrix (2021).
    double normalizer =
        1 + Arrays.stream(sizes).map(size -> size * size / (total - 2 * size)).sum() / total;
    return shares.map(share -> 1 / Math.sqrt((1 - 2 * share) * normalizer)).toArray();
  }
}
