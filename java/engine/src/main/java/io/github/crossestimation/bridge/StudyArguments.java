package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Chunk;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Builds a study or a chunk from what R sent. A list has its names under a key, and its members
 * under that key and their numbers.
 */
final class StudyArguments {
  private StudyArguments() {}

  static Study read(Call call) {
    Fields in = call.arguments;
    Covariates covariates = Arguments.covariates(call);
    Study study =
        in.has("factors")
            ? Study.factorial(covariates, factors(in, "factors"), in.has("frequencies"))
            : Study.wrap(covariates, in.categories("arm"), in.has("frequencies"));
    study = study.withDesign(simple -> Arguments.withDesign(simple, in));
    for (Outcome outcome : outcomes(in)) {
      study = study.withOutcome(outcome);
    }
    for (Factor variable : factors(in, "subgroups")) {
      study = study.withSubgroups(variable);
    }
    study = in.has("model.missing") ? study.withMissingModelled() : study;
    study = in.has("model.dropout") ? study.withDropoutModelled() : study;
    study = in.optional(study, "lost.units", (s, key) -> s.withLostUnits(in.integers(key)));
    study = in.optional(study, "weights", (s, key) -> s.withWeights(in.numbers(key)));
    study = in.optional(study, "frequencies", (s, key) -> s.withFrequencies(in.numbers(key)));
    return in.optional(study, "take.up", (s, key) -> s.withTakeUp(in.numbers(key)));
  }

  static Chunk chunk(Call call) {
    Fields in = call.arguments;
    Chunk chunk = Chunk.wrap(Arguments.covariates(call), in.categories("arm"));
    for (Outcome outcome : outcomes(in)) {
      chunk = chunk.withOutcome(outcome);
    }
    for (Factor variable : factors(in, "subgroups")) {
      chunk = chunk.withSubgroups(variable);
    }
    chunk = in.optional(chunk, "blocks", (c, key) -> c.withBlocks(in.categories(key)));
    chunk = in.optional(chunk, "frequencies", (c, key) -> c.withFrequencies(in.numbers(key)));
    return in.optional(chunk, "weights", (c, key) -> c.withWeights(in.numbers(key)));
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
