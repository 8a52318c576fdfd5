package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.trial.Allocation;
import io.github.crossestimation.trial.Trial;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Builds a trial from all the rows that R read. A list has its names under a key, and its members
 * under that key and their numbers.
 */
final class TrialArguments {
  private TrialArguments() {}

  static Trial read(Call call) {
    Fields in = call.arguments;
    Covariates covariates = Arguments.covariates(call);
    Allocation allocation =
        Allocation.of(factors(in, "treatments"), covariates.rows())
            .withBlocks(factors(in, "blocks"))
            .withClusters(factors(in, "clusters"));
    Trial trial = new Trial(covariates, allocation).removingEmptyRows();
    for (Outcome outcome : outcomes(in)) {
      trial = trial.withOutcome(outcome);
    }
    for (Factor variable : factors(in, "subgroups")) {
      trial = trial.withSubgroups(variable);
    }
    trial = in.has("model.missing") ? trial.withMissing(Trial.Missing.MODELLED) : trial;
    trial = in.has("model.dropout") ? trial.withMissing(Trial.Missing.DROPOUT) : trial;
    trial = in.optional(trial, "weights", (own, key) -> own.withWeights(in.numbers(key)));
    trial = in.optional(trial, "frequencies", (own, key) -> own.withFrequencies(in.numbers(key)));
    return in.optional(
        trial, "take.up", (own, key) -> own.withTakeUp(in.text(key + ".name"), in.numbers(key)));
  }

  private static List<Outcome> outcomes(Fields in) {
    List<String> names = in.texts("outcomes");
    return IntStream.range(0, names.size())
        .mapToObj(k -> outcome(in, names.get(k), k == 0 ? "outcome" : "outcome" + (k + 1)))
        .toList();
  }

  private static Outcome outcome(Fields in, String name, String key) {
    Function<String, double[]> column = part -> in.numbers(key + "." + part);
    double horizon = in.has(key + ".horizon") ? in.number(key + ".horizon") : Double.NaN;
    String kind = in.text(key + ".kind");
    return switch (kind) {
      case "mean" -> Outcome.of(name, in.numbers(key));
      case "ratio_of" -> Outcome.ratio(name, in.numbers(key), column.apply("denominator"));
      case "restricted_mean" ->
          Outcome.restrictedMean(name, in.numbers(key), column.apply("event"), horizon);
      case "survival_at" ->
          Outcome.survivalAt(name, in.numbers(key), column.apply("event"), horizon);
      case "incidence_at" ->
          Outcome.incidenceAt(
              name, in.numbers(key), column.apply("cause"), horizon, in.integer(key + ".event"));
      case "hazard_ratio" -> {
        Outcome ratio =
            in.flag(key + ".stratified")
                ? Outcome.stratifiedHazardRatio(name, in.numbers(key), column.apply("event"))
                : Outcome.hazardRatio(name, in.numbers(key), column.apply("event"));
        yield in.flag(key + ".breslow") ? ratio.withBreslowTies() : ratio;
      }
      case "win_probability" -> Outcome.winProbability(name, in.numbers(key));
      case "quantile_of" ->
          Outcome.quantile(name, in.numbers(key), in.number(key + ".probability"));
      default -> throw new IllegalStateException("No kind of outcome is named " + kind);
    };
  }

  private static List<Factor> factors(Fields in, String key) {
    List<String> names = in.has(key) ? in.texts(key) : List.of();
    return IntStream.range(0, names.size())
        .mapToObj(k -> Factor.wrap(names.get(k), in.categories(key + (k + 1))))
        .toList();
  }
}
