package io.github.crossestimation.spark;

import io.github.crossestimation.summary.SummarySize;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Which of a dataset's columns are what.
 *
 * @param outcomes each one's name, and then its column or its two
 * @param weights empty, or the one column
 */
record Roles(
    List<List<String>> outcomes,
    String treatment,
    String id,
    List<String> covariates,
    List<String> weights,
    List<String> blocks,
    List<String> subgroups)
    implements Serializable {
  Roles {
    List<String> measured = outcomes.stream().flatMap(outcome -> outcome.stream().skip(1)).toList();
    for (String role : Stream.concat(measured.stream(), Stream.of(treatment)).toList()) {
      if (covariates.contains(role) || subgroups.contains(role)) {
        throw new IllegalArgumentException(
            (covariates.contains(role) ? "covariates" : "subgroups")
                + " includes `"
                + role
                + "`, the outcome or the treatment. Leave it out.");
      }
    }
    SummarySize.requireWidth(covariates.size());
  }

  Roles withOutcome(List<String> outcome) {
    return new Roles(
        Stream.concat(outcomes.stream(), Stream.of(outcome)).toList(),
        treatment,
        id,
        covariates,
        weights,
        blocks,
        subgroups);
  }

  Roles withWeights(String column) {
    return new Roles(outcomes, treatment, id, covariates, List.of(column), blocks, subgroups);
  }

  Roles withBlocks(List<String> columns) {
    return new Roles(outcomes, treatment, id, covariates, weights, columns, subgroups);
  }

  Roles withSubgroups(String column) {
    return new Roles(
        outcomes,
        treatment,
        id,
        covariates,
        weights,
        blocks,
        Stream.concat(subgroups.stream(), Stream.of(column)).toList());
  }
}
