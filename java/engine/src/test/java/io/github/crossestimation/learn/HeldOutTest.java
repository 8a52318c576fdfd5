package io.github.crossestimation.learn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.github.crossestimation.Trials;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Changing outcomes must leave those rows' own predictions exactly as they were. */
class HeldOutTest {
  private static final int ROWS = 240;
  private static final Experiment SIMPLE = Trials.simple(ROWS, 4, 1);

  private static int[] runsOf(int length) {
    return IntStream.range(0, ROWS).map(i -> i / length).toArray();
  }

  private static void assertHeldOut(
      Learner learner, Experiment experiment, Folds folds, IntPredicate changed) {
    double[] others =
        IntStream.range(0, ROWS)
            .mapToDouble(i -> experiment.outcome(i) + (changed.test(i) ? 1000.0 + i : 0))
            .toArray();
    Predictions before = learner.predict(experiment, folds, Context.of(5, Workers.of(2)));
    Predictions after =
        learner.predict(withOutcomes(experiment, others), folds, Context.of(5, Workers.of(2)));
    for (int arm = 0; arm < 2; arm++) {
      for (int row : IntStream.range(0, ROWS).filter(changed).toArray()) {
        assertEquals(before.value(arm, row), after.value(arm, row));
      }
    }
    assertFalse(
        Arrays.deepEquals(before.byArm(), after.byArm()),
        "the other rows' predictions should move");
  }

  @Test
  void aForestUsesNothingOfARowItsClusterOrItsPair() {
    Folds none = Folds.single(ROWS);
    for (int trees : new int[] {2, 60}) {
      for (boolean pooled : new boolean[] {false, true}) {
        Forest forest = Forest.withDefaults().withTrees(trees).withNodeSize(5).withPooled(pooled);
        for (int start = 0; start < 40; start++) {
          int row = start;
          // With two pooled trees a row may be in neither bag, and then nothing at all moves.
          if (trees > 2 || !pooled) {
            assertHeldOut(forest, SIMPLE, none, i -> i == row);
            assertHeldOut(forest, SIMPLE.withClusters(runsOf(4)), none, i -> i / 4 == row);
            assertHeldOut(
                forest,
                SIMPLE.withClusters(runsOf(4)).withBlocks(runsOf(8)),
                none,
                i -> i / 8 == row % 30);
          }
        }
      }
    }
  }

  @Test
  void aSecondOutcomeDoesNotGetTheFirstOnesForest() {
    Learner stack = Stack.of(Forest.withDefaults().withTrees(20));
    Experiment other = withOutcomes(SIMPLE, SIMPLE.covariates().encodedColumn(3));
    Folds folds = FoldDealer.of(SIMPLE.design()).deal(3, 1);
    Context shared = Context.of(5, Workers.of(1));
    stack.predict(SIMPLE, folds, shared);
    assertArrayEquals(
        stack.predict(other, folds, Context.of(5, Workers.of(1))).byArm(),
        stack.predict(other, folds, shared).byArm());
  }

  @Test
  void untunedAndNestedLearnersUseNothingOfTheirFold() {
    Learner meanOfOthers =
        CrossFitted.of((x, y, newX) -> PlainArrays.filled(newX.length, Descriptives.mean(y)));
    for (Experiment experiment :
        List.of(
            SIMPLE,
            SIMPLE.withBlocks(runsOf(80)),
            SIMPLE.withClusters(runsOf(4)),
            SIMPLE.withClusters(runsOf(4)).withBlocks(runsOf(8)))) {
      Folds folds = FoldDealer.of(experiment.design()).deal(4, 1);
      for (Learner learner :
          List.of(LeastSquares.separate(), Lasso.joint().withNested(true), meanOfOthers)) {
        assertHeldOut(learner, experiment, folds, i -> folds.foldOf(i) == 2);
      }
    }
  }

  private static Experiment withOutcomes(Experiment experiment, double[] others) {
    return Experiment.wrap(experiment.covariates(), List.of(others), 0, experiment.design());
  }
}
