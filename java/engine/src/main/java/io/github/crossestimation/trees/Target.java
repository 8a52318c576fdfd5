package io.github.crossestimation.trees;

import java.util.Arrays;

/**
 * What trees learn: outcomes less a level for each group, by weighted least squares. The levels
 * come from a tree's own training rows, so a held-out outcome reaches no part of its prediction.
 *
 * @param groupOfRow from 0, or -1 for a row that is predicted and never learnt from
 * @param levelWeights weights for the mean that is a group's level
 * @param fitWeights weights in the squared error
 */
public record Target(
    double[] outcome, int[] groupOfRow, int groups, double[] levelWeights, double[] fitWeights) {
  /**
   * Each group's level, with each row counted as often as {@code copies} says; NaN if it has none.
   */
  double[] levels(int[] rows, int[] copies, int count) {
    double[] origins = new double[groups];
    double[] sums = new double[groups];
    double[] weights = new double[groups];
    for (int k = 0; k < count; k++) {
      int row = rows[k];
      int group = groupOfRow[row];
      if (weights[group] == 0) {
        origins[group] = outcome[row];
      }
      weights[group] += copies[k] * levelWeights[row];
      sums[group] += copies[k] * levelWeights[row] * (outcome[row] - origins[group]);
    }
    Arrays.setAll(sums, group -> origins[group] + sums[group] / weights[group]);
    return sums;
  }
}
