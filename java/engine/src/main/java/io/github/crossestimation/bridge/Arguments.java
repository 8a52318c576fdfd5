package io.github.crossestimation.bridge;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.infer.Target;
import io.github.crossestimation.lasso.LambdaChoice;
import io.github.crossestimation.learn.Ancova;
import io.github.crossestimation.learn.Boosting;
import io.github.crossestimation.learn.CrossFitted;
import io.github.crossestimation.learn.FixedCoefficients;
import io.github.crossestimation.learn.Forest;
import io.github.crossestimation.learn.GivenPredictions;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LeastSquares;
import io.github.crossestimation.learn.Logistic;
import io.github.crossestimation.learn.Ridge;
import io.github.crossestimation.learn.Stack;
import io.github.crossestimation.learn.Stepwise;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds the engine's objects from what R sent. */
final class Arguments {
  private Arguments() {}

  static Covariates covariates(Call call) {
    Fields in = call.arguments;
    return Covariates.wrap(
        in.numbers("outcome").length,
        call.columns,
        in.has("names") ? in.texts("names") : List.of());
  }

  /**
   * Covariates for the functions that, as glmnet and the 2017 package do, refuse missing values.
   */
  static Covariates completeCovariates(Call call, String argument) {
    Covariates covariates = covariates(call);
    int j = covariates.firstIncomplete();
    if (j >= 0) {
      Column incomplete = covariates.columns().get(j);
      IntPredicate isMissing =
          i ->
              incomplete instanceof Column.Categorical categorical
                  ? categorical.codes()[i] < 0
                  : Double.isNaN(((Column.Numeric) incomplete).get(i));
      int row = IntStream.range(0, covariates.rows()).filter(isMissing).findFirst().orElseThrow();
      String column =
          call.arguments.has("names") ? "`" + covariates.name(j) + "`" : Integer.toString(j + 1);
      throw new IllegalArgumentException(
          "`"
              + argument
              + "` has a missing value in row "
              + (row + 1)
              + ", column "
              + column
              + ". Fill it in, or use ate(), which keeps such rows.");
    }
    return covariates;
  }

  static CrossEstimation estimator(Call call) {
    Fields in = call.arguments;
    CrossEstimation estimator =
        CrossEstimation.withDefaults()
            .withLearner(learner(call, "learner"))
            .withThreads(call.threads())
            .withProgress(call::report);
    estimator =
        in.optional(
            estimator,
            "contrast",
            (e, name) -> e.withContrast(Contrast.valueOf(in.text(name).toUpperCase(Locale.ROOT))));
    estimator =
        in.optional(
            estimator,
            "interval",
            (e, name) -> e.withInterval(Interval.valueOf(in.text(name).toUpperCase(Locale.ROOT))));
    estimator = in.optional(estimator, "cross_fit", (e, name) -> e.withCrossFit(in.flag(name)));
    estimator =
        in.optional(estimator, "conf.level", (e, name) -> e.withConfidenceLevel(in.number(name)));
    estimator = in.optional(estimator, "seed", (e, name) -> e.withSeed((long) in.number(name)));
    estimator = in.optional(estimator, "folds", (e, name) -> e.withFolds(in.integer(name)));
    estimator = in.optional(estimator, "foldid", (e, name) -> e.withSplits(splits(in)));
    estimator =
        in.optional(
            estimator,
            "target",
            (e, name) -> e.withTarget(Target.valueOf(in.text(name).toUpperCase(Locale.ROOT))));
    estimator = in.optional(estimator, "keep", (e, name) -> e.withRowValues(in.flag(name)));
    return in.optional(estimator, "repeats", (e, name) -> e.withRepeats(in.integer(name)));
  }

  /** The folds of all the rows come for one repeat after another. */
  private static List<Folds> splits(Fields in) {
    int[] ids = in.integers("foldid");
    int rows = in.numbers("outcome").length;
    return IntStream.range(0, ids.length / rows)
        .mapToObj(k -> Folds.of(Arrays.copyOfRange(ids, k * rows, (k + 1) * rows)))
        .toList();
  }

  /** A learner's name is under its key, and each option or member under the key and a dot. */
  static Learner learner(Call call, String key) {
    Fields in = call.arguments;
    return switch (in.text(key)) {
      case "auto" -> Stack.automatic();
      case "none" -> Learner.none();
      case "ancova" -> Ancova.withCommonSlopes();
      case "ols" -> LeastSquares.separate();
      case "lasso" -> lasso(in, key + ".");
      case "ridge" -> in.isOff(key + ".joint") ? Ridge.separate() : Ridge.joint();
      case "stepwise" ->
          in.optional(
              Stepwise.withDefaults(),
              key + ".max.terms",
              (s, name) -> s.withMaxTerms(in.integer(name)));
      case "logistic" -> logistic(in, key + ".");
      case "forest" -> forest(in, key + ".");
      case "boost" -> boosting(in, key + ".");
      case "fixed" ->
          in.has(key + ".predictions")
              ? new GivenPredictions(in.numbers(key + ".predictions"), in.number(key + ".df"))
              : fixed(in, key + ".");
      case "custom" -> CrossFitted.ofRows(new RFunction(call, key));
      case "stack" ->
          Stack.of(
              IntStream.rangeClosed(1, in.integer(key + ".count"))
                  .mapToObj(m -> learner(call, key + "." + m))
                  .toArray(Learner[]::new));
      default -> throw new IllegalStateException("No learner is named " + in.text(key));
    };
  }

  static Lasso lasso(Fields in, String prefix) {
    Lasso lasso = in.isOff(prefix + "joint") ? Lasso.separate() : Lasso.joint();
    lasso = in.has(prefix + "alpha") ? lasso.withAlpha(in.number(prefix + "alpha")) : lasso;
    lasso =
        in.isOff(prefix + "lambda.min")
            ? lasso.withLambdaChoice(LambdaChoice.ONE_STANDARD_ERROR)
            : lasso;
    lasso = in.has(prefix + "nested") ? lasso.withNested(in.flag(prefix + "nested")) : lasso;
    lasso = in.has(prefix + "penalized") ? lasso.withPenaltyFactors(penalties(in, prefix)) : lasso;
    lasso = in.has("early.stop") ? lasso.withEarlyStop(in.flag("early.stop")) : lasso;
    return in.has(prefix + "thresh") ? lasso.withThreshold(in.number(prefix + "thresh")) : lasso;
  }

  private static Map<String, Double> penalties(Fields in, String prefix) {
    List<String> names = in.texts(prefix + "penalized");
    double[] factors = in.numbers(prefix + "penalty.factor");
    return IntStream.range(0, names.size())
        .boxed()
        .collect(Collectors.toMap(names::get, k -> factors[k]));
  }

  static Forest forest(Fields in, String prefix) {
    Forest forest = Forest.withDefaults().withPooled(in.flag(prefix + "pooled"));
    forest = in.optional(forest, prefix + "ntree", (f, name) -> f.withTrees(in.integer(name)));
    forest =
        in.optional(forest, prefix + "nodesize", (f, name) -> f.withNodeSize(in.integer(name)));
    return in.optional(forest, prefix + "mtry", (f, name) -> f.withMtry(in.integer(name)));
  }

  private static Logistic logistic(Fields in, String prefix) {
    Logistic logistic =
        in.optional(
            Logistic.withDefaults(), prefix + "alpha", (l, name) -> l.withAlpha(in.number(name)));
    logistic = in.isOff(prefix + "shared") ? logistic.withSeparateSlopes() : logistic;
    return in.optional(logistic, prefix + "lambda", (l, name) -> l.withLambda(in.number(name)));
  }

  private static Boosting boosting(Fields in, String prefix) {
    Boosting boosting =
        in.optional(
            Boosting.withDefaults(),
            prefix + "learning.rate",
            (b, name) -> b.withLearningRate(in.number(name)));
    boosting = in.optional(boosting, prefix + "depth", (b, name) -> b.withDepth(in.integer(name)));
    return in.optional(
        boosting, prefix + "max.rounds", (b, name) -> b.withMaxRounds(in.integer(name)));
  }

  /** The slopes come as one column for all arms, or as one for each arm that is named. */
  private static FixedCoefficients fixed(Fields in, String prefix) {
    List<String> names = in.texts(prefix + "names");
    IntFunction<Map<String, Double>> column =
        c ->
            IntStream.range(0, names.size())
                .boxed()
                .collect(
                    Collectors.toMap(
                        names::get, j -> in.numbers(prefix + "slopes")[c * names.size() + j]));
    List<String> arms = in.has(prefix + "arms") ? in.texts(prefix + "arms") : List.of();
    FixedCoefficients fixed =
        FixedCoefficients.of(arms.isEmpty() ? column.apply(0) : Map.of())
            .withDegreesOfFreedom(in.number(prefix + "df"));
    for (int c = 0; c < arms.size(); c++) {
      fixed = fixed.withArm(arms.get(c), column.apply(c));
    }
    return fixed;
  }
}
