package io.github.crossestimation.learn;

import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static io.github.crossestimation.StoredTrial.WALD;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.lasso.LambdaChoice;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each linear learner on given folds. The slopes are from lm, glm and glmnet, in learners.R. */
class LinearLearnersTest {
  private static final Expected EXPECTED = Expected.from("learners");

  /** A threshold of 1e-14 on squared changes leaves glmnet's slopes about this far from exact. */
  private static final Expected BY_GLMNET = EXPECTED.within(1e-6);

  private static final StoredTrial SIMPLE = StoredTrial.of("simple");
  private static final StoredTrial THREE_ARMS = StoredTrial.of("three arms");

  static List<String> designs() {
    return EXPECTED.designs("ols");
  }

  private static Findings fit(StoredTrial trial, Learner learner, String outcome) {
    return WALD.withLearner(learner)
        .withFolds(trial.folds())
        .analyse(trial.study(trial.allCovariates()).withOutcome(trial.mean(outcome)));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void leastSquaresIsLmOnTheOtherFoldsCentredWithinEach(String design) {
    EXPECTED.check("ols/" + design, fit(StoredTrial.of(design), LeastSquares.separate(), "y"));
  }

  @Test
  void theLassoIsGlmnetsAtTheLambdaOfLeastHeldOutError() {
    BY_GLMNET.check("lasso/joint", fit(SIMPLE, Lasso.joint().withThreshold(1e-14), "y"));
    BY_GLMNET.check("lasso/separate", fit(SIMPLE, Lasso.separate().withThreshold(1e-14), "y"));
  }

  @Test
  void theLassosOptionsAreGlmnets() {
    Lasso lasso = Lasso.joint().withThreshold(1e-14).withEarlyStop(false);
    BY_GLMNET.check(
        "lasso/options",
        fit(
            SIMPLE,
            lasso
                .withAlpha(0.5)
                .withStandardize(false)
                .withLambdaChoice(LambdaChoice.ONE_STANDARD_ERROR),
            "y"));
    BY_GLMNET.check("lasso/nested", fit(SIMPLE, lasso.withNested(true), "y"));
  }

  @Test
  void ridgeIsGlmnetsOnALongerGrid() {
    BY_GLMNET.check("ridge/joint", fit(SIMPLE, Ridge.joint(), "y"));
    BY_GLMNET.check("ridge/separate", fit(SIMPLE, Ridge.separate(), "y"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void stepwiseAddsTheTermThatLeavesTheLeastError(int most) {
    EXPECTED.check(
        "stepwise/" + most, fit(SIMPLE, Stepwise.withDefaults().withMaxTerms(most), "y"));
  }

  @Test
  void logisticRegressionIsGlmsOrWithAPenaltyGlmnets() {
    BY_GLMNET.check(
        "logistic/glm", fit(THREE_ARMS, Logistic.withDefaults().withLambda(0), "bought"));
    BY_GLMNET.check(
        "logistic/glmnet",
        fit(THREE_ARMS, Logistic.withDefaults().withAlpha(0.5).withLambda(0.03), "bought"));
    Estimate inSample =
        WALD.withLearner(Logistic.withDefaults().withLambda(0))
            .withCrossFit(false)
            .estimate(THREE_ARMS.experiment("bought"));
    BY_GLMNET.check(
        "logistic/standardized", inSample.arms().stream().mapToDouble(Estimate.Arm::mean));
  }

  @Test
  void withoutCrossFittingLeastSquaresIsLinsEstimatorWithTheVarianceOfBloniarz() {
    Estimate found =
        PLAIN
            .withLearner(LeastSquares.separate())
            .withCrossFit(false)
            .estimate(SIMPLE.experiment("y"));
    EXPECTED.check("plug-in/ols", found.effects());
    EXPECTED.check("plug-in/arm covariance", found.armCovariance().get(0).get(1));
  }

  @Test
  void withSeparateLassosThePlugInCountsOnlyTheSlopesThatAreNotZero() {
    CrossEstimation plugIn =
        PLAIN
            .withLearner(Lasso.separate().withThreshold(1e-14))
            .withCrossFit(false)
            .withFolds(SIMPLE.folds());
    BY_GLMNET.check("plug-in/lasso", plugIn.estimate(SIMPLE.experiment("y")).effects());
  }

  /** While it tunes, the engine stops at a threshold of 1e-8, whose root is the tolerance. */
  @Test
  void tunedLogisticRegressionTakesThePenaltyOfLeastHeldOutDeviance() {
    Findings found = fit(THREE_ARMS, Logistic.withDefaults(), "bought");
    EXPECTED.check(
        "logistic/step", found.results().get(0).estimate().adjustment().tuning().get(0).chosen());
    EXPECTED.within(1e-4).check("logistic/tuned", found);
  }

  @Test
  void fixedSlopesApplyAsTheyAreAndCountAgainstTheVarianceIfFittedHere() {
    FixedCoefficients shared = FixedCoefficients.of(Map.of("x1", 1.0, "x2", 0.5));
    EXPECTED.check(
        "fixed",
        PLAIN
            .withLearner(shared.withArm("2", Map.of("x1", 1.4)))
            .estimate(THREE_ARMS.experiment("y"))
            .effects());
    Effect spent =
        PLAIN.withLearner(shared.withDegreesOfFreedom(6)).estimate(SIMPLE.experiment("y")).effect();
    EXPECTED.check("fixed/spent", figures(spent));
  }

  @Test
  void sparseColumnsGiveWhatDenseOnesDo() {
    int rows = SIMPLE.rows();
    double[] all =
        Stream.of("x1", "x2", "x3", "x4")
            .flatMapToDouble(name -> Arrays.stream(SIMPLE.column(name)))
            .toArray();
    int[] kept = IntStream.range(0, all.length).filter(k -> all[k] != 0).toArray();
    int[] starts =
        IntStream.rangeClosed(0, 4)
            .map(j -> (int) Arrays.stream(kept).filter(k -> k < j * rows).count())
            .toArray();
    Covariates sparse =
        Covariates.ofCompressedColumns(
            rows,
            starts,
            Arrays.stream(kept).map(k -> k % rows).toArray(),
            Arrays.stream(kept).mapToDouble(k -> all[k]).toArray());
    Study study = SIMPLE.study(sparse).withOutcome(SIMPLE.mean("y"));
    CrossEstimation estimator = PLAIN.withFolds(SIMPLE.folds());
    EXPECTED.check("ols/simple", estimator.withLearner(LeastSquares.separate()).analyse(study));
    BY_GLMNET.check(
        "lasso/joint", estimator.withLearner(Lasso.joint().withThreshold(1e-14)).analyse(study));
  }
}
