package io.github.crossestimation.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.learn.auto.DefaultMembers;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DefaultMembersTest {
  private static List<String> names(DefaultMembers members) {
    return members.candidates.stream().map(Candidate::name).toList();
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
