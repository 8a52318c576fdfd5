package io.github.crossestimation.exact;

import io.github.crossestimation.trial.Assignments;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Counts the assignments as extreme as the observed one: test by test, and by the step-down maxima
 * of Westfall and Young (1993).
 */
final class StepDown implements Assignments.Counter {

  private final List<Studentized> outcomes;
  private final Tails tails;

  /** The observed statistics, as distances from 0. */
  private final double[] observed;

  private final int[] ascending;
  private final double[] statistics;

  /** The counts for each test alone, and then for each with those less extreme. */
  private final long[] counts;

  StepDown(List<Studentized> outcomes, Tails tails, double[] observed) {
    this.tails = tails;
    this.outcomes = outcomes;
    this.observed = observed;
    ascending = ascending(observed);
    statistics = new double[observed.length];
    counts = new long[2 * observed.length];
  }

  static int[] ascending(double[] observed) {
    return IntStream.range(0, observed.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> observed[k]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  static void evaluate(List<Studentized> outcomes, int[] order, double[] statistics) {
    for (int k = 0; k < outcomes.size(); k++) {
      outcomes.get(k).evaluate(order, statistics, k * (statistics.length / outcomes.size()));
    }
  }

  @Override
  public void visit(int[] order) {
    evaluate(outcomes, order, statistics);
    tails.measure(statistics);
    double largest = 0;
    for (int test : ascending) {
      largest = Math.max(largest, statistics[test]);
      counts[test] += Assignments.reaches(statistics[test], observed[test]) ? 1 : 0;
      counts[observed.length + test] += Assignments.reaches(largest, observed[test]) ? 1 : 0;
    }
  }

  @Override
  public long[] counts() {
    return counts;
  }
}
