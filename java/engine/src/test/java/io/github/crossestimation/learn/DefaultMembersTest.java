package io.github.crossestimation.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.learn.auto.DefaultMembers;
import io.github.crossestimation.learn.auto.StackPrior;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DefaultMembersTest {
  private static List<String> names(DefaultMembers members) {
    return members.candidates.stream().map(Candidate::name).toList();
  }

  @Test
  void aLeadThatRestsOnOneRowCountsAsOneStandardError() {
    double[] y = new Random(2).doubles(400).toArray();
    double[] blind = y.clone();
    y[0] = 1000;
    int[] arm = IntStream.range(0, 400).map(i -> i % 2).toArray();
    MemberDeviations deviations =
        new MemberDeviations(
            Experiment.of(Covariates.none(400), y, arm),
            new double[][][] {{y, y}, {blind, blind}},
            Folds.single(400),
            -1);
    double[] weights = new StackPrior(new double[] {0.5, 0.5}, 0).weights(deviations);
    assertEquals(1 / (1 + Math.exp(1.5)), weights[1], 0.01);
  }

  @Test
  void membersThatAreClearlyBeatenAreNotFittedAgain() {
    Random random = new Random(1);
    double[] x = random.doubles(2000).toArray();
    double[] y = Arrays.stream(x).map(v -> Math.cos(12 * v) + random.nextGaussian() / 5).toArray();
    Experiment wave =
        Experiment.of(
            Covariates.none(2000).withNumbers("x", x), y, random.ints(2000, 0, 2).toArray());
    Folds folds = FoldDealer.of(wave.design()).deal(5, 1);
    Context context = Context.of(5, Workers.of(1));
    assertTrue(names(new DefaultMembers(wave, folds, context)).contains("lasso"));
    assertEquals(List.of("boost", "forest"), names(new DefaultMembers(wave, folds, context)));
  }
}
