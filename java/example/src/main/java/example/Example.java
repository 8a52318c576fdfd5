package example;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.Multiplicity;
import io.github.crossestimation.learn.CrossFitted;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Learner;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The manual's Java examples, on a simulated trial with a true effect of 1. */
public final class Example {
  private Example() {}

  public static void main(String[] args) {
    Random random = new Random(1);
    double[] before = random.doubles(500, 0, 10).toArray();
    int[] arm = random.ints(500, 0, 2).toArray();
    double[] outcome =
        IntStream.range(0, 500)
            .mapToDouble(i -> before[i] + arm[i] + random.nextGaussian())
            .toArray();

    Covariates covariates = Covariates.none(500).withNumbers("before", before);
    Experiment trial = Experiment.of(covariates, outcome, arm);
    Estimate estimate =
        CrossEstimation.withDefaults().withLearner(Lasso.joint()).withSeed(1).estimate(trial);
    print("lasso", estimate.effect());

    Learner baseline =
        CrossFitted.of((x, y, newX) -> Arrays.stream(newX).mapToDouble(row -> row[0]).toArray());
    print("custom", CrossEstimation.withDefaults().withLearner(baseline).estimate(trial).effect());

    double[] sessions = random.doubles(500, 1, 5).toArray();
    int[] member = random.ints(500, 0, 2).toArray();
    Study study =
        Study.of(covariates, arm)
            .withOutcome(Outcome.of("after", outcome))
            .withOutcome(Outcome.ratio("per session", outcome, sessions))
            .withSubgroups(Factor.of("member", member));
    Findings findings = CrossEstimation.withDefaults().analyse(study);
    List<EffectTable.Row> rows = findings.effects().adjusted(Multiplicity.MAX_T);
    print("study", rows.get(0).effect());

    String[] labels =
        Arrays.stream(arm).mapToObj(a -> a == 0 ? "old" : "new").toArray(String[]::new);
    long[] ids = LongStream.range(0, 500).toArray();
    TrialMoments summary = Summarizer.withDefaults().summarize(covariates, outcome, labels, ids);
    TrialMoments restored = TrialMoments.fromBytes(summary.toBytes());
    print("summary", CrossEstimation.withDefaults().estimate(restored, "old").effect());
  }

  private static void print(String name, Effect effect) {
    System.out.printf(
        Locale.ROOT, "%s %.3f %.3f %.3f%n", name, effect.estimate(), effect.low(), effect.high());
  }
}
