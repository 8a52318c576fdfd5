package io.github.crossestimation.learn;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Multiples of the penalty for named covariates. The others have 1. */
record CovariatePenalties(Map<String, Double> byName) {
  static final CovariatePenalties EQUAL = new CovariatePenalties(Map.of());

  CovariatePenalties {
    byName = Map.copyOf(byName);
    for (double factor : byName.values()) {
      Require.notNegative("penalty.factor", new double[] {factor});
    }
  }

  /** For each feature of a regression with so many for each column; null if all are equal. */
  double @Nullable [] ofFeatures(LinearData data, int perColumn) {
    if (byName.isEmpty()) {
      return null;
    }
    List<String> names = IntStream.range(0, data.covariates).mapToObj(data.covariateName).toList();
    for (String name : new TreeSet<>(byName.keySet())) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "penalty.factor names `"
                + name
                + "`, which is not among the covariates: "
                + Labels.list(names)
                + ".");
      }
    }
    double[] factors = new double[data.sources.length * perColumn];
    Arrays.setAll(factors, f -> byName.getOrDefault(names.get(data.sources[f / perColumn]), 1.0));
    return factors;
  }
}
