package io.github.crossestimation.estimand;

/** The number of some rows, and the sums of their weights and of their squared weights. */
final class WeightSums {
  double sum;
  double squares;
  int rows;

  void add(double weight) {
    sum += weight;
    squares += weight * weight;
    rows++;
  }
}
