package io.github.crossestimation.bridge;

import io.github.crossestimation.infer.Comparison;
import io.github.crossestimation.infer.ConfidenceSequence;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Family;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Hypothesis;
import io.github.crossestimation.infer.JointEffects;
import io.github.crossestimation.infer.JointTest;
import io.github.crossestimation.infer.JointTests;
import io.github.crossestimation.infer.Multiplicity;
import io.github.crossestimation.infer.SubgroupComparisons;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** What follows from a result with no refit: comparisons, joint tests, and adjusted p-values. */
final class EffectJobs {
  private EffectJobs() {}

  static void compare(Fields in, Fields out) {
    FindingsReply.writeTable(table(in), out);
  }

  /** Writes the intervals at another level, or those of a confidence sequence. */
  static void limits(Fields in, Fields out) {
    EffectTable table = table(in);
    List<EffectTable.Row> rows =
        in.has("progress") ? table.sequential(in.number("progress")) : table.rows();
    out.putEach("low", rows, row -> row.effect().low());
    out.putEach("high", rows, row -> row.effect().high());
  }

  /** Each row against margins of its own. */
  static void againstMargins(Fields in, Fields out) {
    double[] lower = in.numbers("lower");
    double[] upper = in.numbers("upper");
    EffectTable table =
        table(in)
            .againstEach(
                IntStream.range(0, lower.length)
                    .mapToObj(k -> hypothesis(lower[k], upper[k]))
                    .toList());
    FindingsReply.writeEffects(
        "effects:", table.rows().stream().map(EffectTable.Row::effect).toList(), out);
  }

  /** A side that is not tested has NaN. */
  static Hypothesis hypothesis(double lower, double upper) {
    if (Double.isNaN(lower) || Double.isNaN(upper)) {
      return Double.isNaN(lower) ? Hypothesis.lessThan(upper) : Hypothesis.greaterThan(lower);
    }
    return lower == upper ? Hypothesis.differentFrom(lower) : Hypothesis.between(lower, upper);
  }

  private static EffectTable table(Fields in) {
    JointEffects joint = StoredEffects.read(in);
    if (in.has("between.subgroups")) {
      return SubgroupComparisons.of(joint, in.number("conf.level"));
    }
    int arms = joint.arms().size();
    List<Comparison> comparisons =
        in.has("contrasts")
            ? IntStream.range(0, in.texts("contrasts").size())
                .mapToObj(
                    k ->
                        Comparison.of(
                            in.texts("contrasts").get(k),
                            Arrays.copyOfRange(in.numbers("weights"), k * arms, (k + 1) * arms),
                            arms))
                .toList()
            : in.has("usual")
                ? Comparison.usual(joint.arms(), joint.factors())
                : Comparison.pairwise(joint.arms());
    return joint.compare(comparisons, in.number("conf.level"));
  }

  static void test(Fields in, Fields out) {
    List<JointTest> tests = JointTests.of(StoredEffects.read(in));
    out.putTexts("outcome", tests.stream().map(JointTest::outcome).toList());
    out.putTexts("term", tests.stream().map(JointTest::term).toList());
    out.putTexts("variable", tests.stream().map(JointTest::variable).toList());
    out.putEach("tests:statistic", tests, JointTest::statistic);
    out.putEach("tests:df", tests, JointTest::numeratorFreedom);
    out.putEach("tests:den.df", tests, JointTest::denominatorFreedom);
    out.putEach("tests:p.value", tests, JointTest::pValue);
    out.putTexts(
        "left.out", tests.stream().flatMap(test -> test.leftOut().stream()).distinct().toList());
  }

  static void sequence(Fields in, Fields out) {
    out.put(
        "multipliers",
        Arrays.stream(in.numbers("df"))
            .map(
                df ->
                    ConfidenceSequence.multiplier(
                        in.number("progress"), df, in.number("conf.level")))
            .toArray());
  }

  static void adjust(Fields in, Fields out) {
    double[] pValues = in.numbers("p.value");
    boolean[] apart = new boolean[pValues.length];
    for (int k = 0; k < apart.length; k++) {
      apart[k] =
          in.numbers("apart")[k] != 0
              || (in.has("first.stage") && FirstStage.isWeak(in.numbers("first.stage")[k]));
    }
    Family family =
        new Family(
            Multiplicity.valueOf(in.text("method").toUpperCase(Locale.ROOT)),
            pValues,
            in.square("vcov"),
            apart,
            in.integer("tails"));
    out.put("p.adjusted", family.adjusted());
    out.put("level", family.levelOfEach(in.number("conf.level")));
  }
}
