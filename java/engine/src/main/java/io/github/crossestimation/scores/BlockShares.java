package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Where units differ in weight, each block's share of the total weight is itself estimated. That
 * adds variance as far as the blocks' means differ. {@link BetweenPairs} already allows for it.
 */
final class BlockShares {
  private BlockShares() {}

  static Part of(Pooling pooling) {
    Layout layout = pooling.layout;
    double[] sizes = layout.weightsOfStrata();
    double[] errors = new double[sizes.length];
    double df = 0;
    BitSet compared = layout.comparing(0);
    for (int cell = 0; cell < layout.units.length; cell++) {
      if (!layout.pairLike[cell / layout.arms] && compared.get(cell / layout.arms)) {
        errors[cell / layout.arms] += layout.weightVariance[cell];
        df += layout.df[cell];
      }
    }
    Arrays.setAll(errors, s -> errors[s] > 0 ? Math.sqrt(errors[s]) / sizes[s] : 0);
    double[][] byEntry = new double[pooling.keys.size()][sizes.length];
    for (int entry = 0; entry < byEntry.length; entry++) {
      double[] shares = pooling.weights[pooling.keys.key(entry).scope()];
      double[] means = pooling.score(entry).means();
      // Measured from one of themselves, equal means deviate by exactly 0.
      int first =
          Math.max(0, pooling.keys.scopes.get(pooling.keys.key(entry).scope()).nextSetBit(0));
      double[] gaps = Arrays.stream(means).map(mean -> mean - means[first]).toArray();
      double overall = Vectors.dot(shares, gaps);
      Arrays.setAll(byEntry[entry], s -> shares[s] * errors[s] * (gaps[s] - overall));
    }
    return new Part(
        List.of(new VarianceComponent(sizes.length, byEntry, SamplingUnits.shares(layout))),
        new WithinArms.Count(df),
        new double[byEntry.length]);
  }
}
