package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;

/**
 * How far one side of an interval reaches from its estimate, as a step function of the critical
 * value.
 *
 * @param from the ascending critical values from which each distance holds; before the first it is
 *     0
 * @param lag half a row, in standard errors: a value is truly reached that much later
 */
@Internal
public record Reach(double[] from, double[] distances, double lag) {
  double at(double critical) {
    int low = 0;
    int high = from.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (from[middle] <= critical) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low == 0 ? 0 : distances[low - 1];
  }
}
