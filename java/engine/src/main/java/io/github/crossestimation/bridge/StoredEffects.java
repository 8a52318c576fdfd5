package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.infer.ArmEffects;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.DeltaResponse;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EventRates;
import io.github.crossestimation.infer.FewEvents;
import io.github.crossestimation.infer.FiellerPivots;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.infer.JointEffects;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.ArmDegreesOfFreedom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * {@link JointEffects} as the plain vectors that an R result keeps, and sends back for comparisons
 * and tests. Saved results hold these, so fields may be added but never changed.
 */
final class StoredEffects {
  private static final String IN = "joint:";

  private StoredEffects() {}

  static void write(JointEffects joint, Fields out) {
    List<ArmEffects> groups = joint.groups();
    out.putTexts(IN + "outcome", groups.stream().map(group -> group.group().outcome()).toList());
    out.putTexts(IN + "variable", groups.stream().map(group -> group.group().variable()).toList());
    out.putTexts(IN + "subgroup", groups.stream().map(group -> group.group().subgroup()).toList());
    List<Inference> effects =
        groups.stream().flatMap(group -> group.inferences().stream()).toList();
    out.putEach(IN + "value", effects, Inference::value);
    out.putEach(IN + "variance", effects, Inference::variance);
    out.putEach(IN + "df", effects, Inference::df);
    out.put(IN + "covariance", PlainArrays.concatenate(List.of(joint.covariance())));
    List<ArmDegreesOfFreedom> dfs = groups.stream().map(ArmEffects::df).toList();
    out.put(
        IN + "arm.variance",
        PlainArrays.concatenate(dfs.stream().map(ArmDegreesOfFreedom::variances).toList()));
    out.put(
        IN + "arm.df",
        PlainArrays.concatenate(dfs.stream().map(ArmDegreesOfFreedom::dfs).toList()));
    out.putEach(IN + "pair.share", dfs, ArmDegreesOfFreedom::pairShare);
    out.putEach(IN + "pair.df", dfs, ArmDegreesOfFreedom::pairDf);
    out.putEach(IN + "incomplete.blocks", groups, group -> group.incompleteBlocks() ? 1 : 0);
    out.putTexts(
        IN + "scale",
        groups.stream().map(group -> Fields.word(group.inferences().get(0).scale())).toList());
    for (int g = 0; g < groups.size(); g++) {
      if (groups.get(g).pivots() instanceof Pivots.Stored pivots) {
        out.putText(IN + "method" + g, pivots.name());
        out.put(IN + "numbers" + g, pivots.numbers());
      }
      List<DeltaResponse> responses = groups.get(g).responses();
      if (!responses.isEmpty()) {
        out.put(
            IN + "delta" + g,
            PlainArrays.concatenate(responses.stream().map(DeltaResponse::numbers).toList()));
      }
      EventRates own = groups.get(g).pivots().eventRates();
      if (own != null) {
        double[] rest = {own.span(), own.df(), own.paired() ? 1 : 0};
        out.put(
            IN + "rates" + g,
            PlainArrays.concatenate(
                List.of(own.rates(), own.controls(), own.sizes(), own.divisors(), rest)));
      }
    }
  }

  private static EventRates readRates(Fields in, int group, int arms, String scale) {
    double[] numbers = in.numbers(IN + "rates" + group);
    IntFunction<double[]> byArm = k -> Arrays.copyOfRange(numbers, k * arms, (k + 1) * arms);
    return new EventRates(
        byArm.apply(0),
        byArm.apply(1),
        byArm.apply(2),
        byArm.apply(3),
        Contrast.valueOf(scale.toUpperCase(Locale.ROOT)),
        numbers[4 * arms],
        numbers[4 * arms + 1],
        numbers[4 * arms + 2] != 0);
  }

  /** Version 2.2.0 wrote these, with a span of NaN for a group that is not of proportions. */
  private static @Nullable FewEvents readFewEvents(Fields in, int group, int arms) {
    if (!in.has(IN + "score.span") || Double.isNaN(in.numbers(IN + "score.span")[group])) {
      return null;
    }
    Function<String, double[]> byArm =
        name -> Arrays.copyOfRange(in.numbers(IN + name), group * arms, (group + 1) * arms);
    return FewEvents.of(
        byArm.apply("arm.rate"),
        byArm.apply("arm.size"),
        byArm.apply("arm.inflation"),
        byArm.apply("arm.events"),
        in.numbers(IN + "score.span")[group],
        in.numbers(IN + "score.df")[group]);
  }

  /** R adds the arms, the contrast, and any factors and first stages. */
  static JointEffects read(Fields in) {
    List<String> arms = in.texts("arms");
    List<ArmEffects> groups = new ArrayList<>();
    for (int g = 0; g < in.texts(IN + "outcome").size(); g++) {
      // Before version 2.2.0, every effect was on the scale of the contrast.
      String scale = in.has(IN + "scale") ? in.texts(IN + "scale").get(g) : in.text("contrast");
      List<Inference> effects = new ArrayList<>();
      for (int arm = 1; arm < arms.size(); arm++) {
        int k = g * (arms.size() - 1) + arm - 1;
        effects.add(
            new Inference(
                arms.get(arm),
                Scale.valueOf(scale.toUpperCase(Locale.ROOT)),
                in.numbers(IN + "value")[k],
                in.numbers(IN + "variance")[k],
                in.numbers(IN + "df")[k]));
      }
      int from = g * arms.size();

      groups.add(
          new ArmEffects(
              new ArmEffects.Group(
                  in.texts(IN + "outcome").get(g),
                  in.texts(IN + "variable").get(g),
                  in.texts(IN + "subgroup").get(g)),
              effects,
              new ArmDegreesOfFreedom(
                  Arrays.copyOfRange(in.numbers(IN + "arm.variance"), from, from + arms.size()),
                  Arrays.copyOfRange(in.numbers(IN + "arm.df"), from, from + arms.size()),
                  in.numbers(IN + "pair.share")[g],
                  in.numbers(IN + "pair.df")[g]),
              in.has(IN + "incomplete.blocks") && in.numbers(IN + "incomplete.blocks")[g] != 0,
              readPivots(in, g, arms.size(), scale),
              in.has(IN + "delta" + g)
                  ? DeltaResponse.from(in.numbers(IN + "delta" + g))
                  : List.of()));
    }
    List<String> factors = in.has("factors") ? in.texts("factors") : List.of();
    return new JointEffects(
        arms,
        new Factorial(
            factors,
            IntStream.rangeClosed(1, factors.size())
                .mapToObj(f -> in.texts("factors" + f))
                .toList()),
        groups,
        in.square(IN + "covariance"));
  }

  private static Pivots readPivots(Fields in, int group, int arms, String scale) {
    if (in.has(IN + "method" + group)) {
      return Pivots.from(in.text(IN + "method" + group), in.numbers(IN + "numbers" + group));
    }
    if (in.has(IN + "rates" + group)) {
      return readRates(in, group, arms, scale);
    }
    if (in.has("first.stage:estimate")) {
      return new FiellerPivots(firstStage(in, group));
    }
    return Objects.requireNonNullElse(readFewEvents(in, group, arms), Pivots.WALD);
  }

  private static FirstStage firstStage(Fields in, int group) {
    return new FirstStage(
        effect(in, "first.stage:", group),
        effect(in, "assigned:", group),
        in.numbers("first.stage:correlation")[group],
        !in.has("first.stage:fieller") || in.numbers("first.stage:fieller")[group] != 0);
  }

  private static Effect effect(Fields in, String table, int row) {
    ToDoubleFunction<String> figure = name -> in.numbers(table + name)[row];
    return new Effect(
        "",
        figure.applyAsDouble("estimate"),
        figure.applyAsDouble("std.error"),
        figure.applyAsDouble("statistic"),
        figure.applyAsDouble("df"),
        figure.applyAsDouble("p.value"),
        figure.applyAsDouble("conf.low"),
        figure.applyAsDouble("conf.high"));
  }
}
