package io.github.crossestimation.learn;

import static io.github.crossestimation.StoredTrial.LINE;
import static io.github.crossestimation.StoredTrial.PLAIN;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.auto.DefaultWeights;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A stack's weights. In learners.R, they solve the stated least squares on the other folds alone.
 */
class StackTest {
  private static final Expected EXPECTED = Expected.from("learners");

  private static Learner slope(String covariate, double value) {
    return FixedCoefficients.of(Map.of(covariate, value));
  }

  /** The second member wants a weight over 2, and the last a negative one. */
  @ParameterizedTest
  @ValueSource(strings = {"three arms", "blocks", "weighted clusters"})
  void aFoldsWeightsMinimizeTheDesignsVarianceInTheOtherFolds(String design) {
    StoredTrial trial = StoredTrial.of(design);
    Stack stack = Stack.of(LINE, slope("x2", 0.2), slope("x4", 1), slope("x1", -1));
    Findings found =
        PLAIN
            .withLearner(stack)
            .withFolds(trial.folds())
            .analyse(trial.study(trial.allCovariates()).withOutcome(trial.mean("y")));
    EXPECTED.check("stack/" + design, found);
    EXPECTED.check(
        "stack weights/" + design,
        found.results().get(0).estimate().adjustment().members().stream()
            .mapToDouble(Adjustment.Member::weight));
  }

  @Test
  void theDefaultsWeightsLeanOnTheirFirstGuessAndTheLineTakesItsShare() {
    StoredTrial trial = StoredTrial.of("simple");
    double[] x1 = trial.column("x1");
    double[] x2 = trial.column("x2");
    double[] x4 = trial.column("x4");
    List<Candidate> members =
        Stream.of(
                x1,
                trial.byRow(row -> 0.8 * x1[row] + 0.1 * x2[row]),
                trial.byRow(row -> 0.1 * x4[row]),
                trial.byRow(row -> 0.9 * x1[row] + 0.05 * x2[row]))
            .map(own -> new Candidate(0, "", Predictions.of(new double[][] {own, own})))
            .toList();
    CentredMembers centred = CentredMembers.of(trial.experiment("y"), trial.folds(), members);
    EXPECTED.check(
        "default weights",
        Arrays.stream(DefaultWeights.of(centred, Workers.of(1))).flatMapToDouble(Arrays::stream));
  }
}
