package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.lasso.ElasticNet;
import io.github.crossestimation.lasso.LassoCrossValidation;
import io.github.crossestimation.lasso.LassoFamily;
import io.github.crossestimation.lasso.LassoMeasure;
import io.github.crossestimation.lasso.LassoPath;
import io.github.crossestimation.lasso.Prevalidation;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** lasso_path and cv_lasso. */
final class PathJobs {
  private PathJobs() {}

  static void path(Call call) {
    Covariates x = Arguments.completeCovariates(call, "x");
    write(net(call).path(x, call.arguments.numbers("outcome")), x, call);
  }

  static void crossValidate(Call call) {
    Covariates x = Arguments.completeCovariates(call, "x");
    double[] y = call.arguments.numbers("outcome");
    Folds folds = Folds.of(call.arguments.integers("foldid"));
    LassoCrossValidation fit =
        call.arguments.flag("keep")
            ? withPredictions(net(call).prevalidate(x, y, folds), y.length, call)
            : net(call).crossValidate(x, y, folds);
    write(fit.path(), x, call);
    call.reply.putEach("cvm", fit.errors(), Double::doubleValue);
    call.reply.putEach("cvsd", fit.standardErrors(), Double::doubleValue);
    List<Integer> steps = IntStream.range(0, fit.errors().size()).boxed().toList();
    call.reply.putEach("cvup", steps, k -> fit.errors().get(k) + fit.standardErrors().get(k));
    call.reply.putEach("cvlo", steps, k -> fit.errors().get(k) - fit.standardErrors().get(k));
    call.reply.put("index.min", new int[] {fit.minStep() + 1});
    call.reply.put("index.1se", new int[] {fit.oneStandardErrorStep() + 1});
    call.reply.put("all.converged", fit.converged() ? 1 : 0);
  }

  private static LassoCrossValidation withPredictions(Prevalidation fit, int rows, Call call) {
    int steps = fit.curves().path().size();
    double[] predictions = new double[Math.multiplyExact(rows, steps)];
    for (int step = 0; step < steps; step++) {
      System.arraycopy(fit.predictions(step), 0, predictions, step * rows, rows);
    }
    call.reply.put("preval", predictions);
    return fit.curves();
  }

  private static ElasticNet net(Call call) {
    Fields in = call.arguments;
    ElasticNet net =
        ElasticNet.withDefaults().withThreads(call.threads()).withProgress(call::report);
    net = in.has("binomial") && in.flag("binomial") ? net.withFamily(LassoFamily.BINOMIAL) : net;
    net =
        in.optional(
            net,
            "measure",
            (n, name) ->
                n.withMeasure(LassoMeasure.valueOf(in.text(name).toUpperCase(Locale.ROOT))));
    net = in.optional(net, "offset", (n, name) -> n.withOffset(in.numbers(name)));
    net = in.has("alpha") ? net.withAlpha(in.number("alpha")) : net;
    net = in.has("nlambda") ? net.withLambdaCount(in.integer("nlambda")) : net;
    net = in.has("standardize") ? net.withStandardize(in.flag("standardize")) : net;
    net = in.has("intercept") ? net.withIntercept(in.flag("intercept")) : net;
    net = in.has("thresh") ? net.withThreshold(in.number("thresh")) : net;
    net = in.has("maxit") ? net.withMaxPasses(in.integer("maxit")) : net;
    net = in.optional(net, "lambda", (n, name) -> n.withLambdas(in.numbers(name)));
    net = in.optional(net, "lambda.min.ratio", (n, name) -> n.withLambdaMinRatio(in.number(name)));
    net = in.optional(net, "weights", (n, name) -> n.withWeights(in.numbers(name)));
    return in.optional(net, "penalty.factor", (n, name) -> n.withPenaltyFactors(in.numbers(name)));
  }

  /** The coefficients go as compressed columns, one for each lambda. */
  private static void write(LassoPath path, Covariates x, Call call) {
    Fields out = call.reply;
    List<Integer> steps = IntStream.range(0, path.size()).boxed().toList();
    out.putEach("lambda", steps, path::lambda);
    out.putEach("a0", steps, path::intercept);
    out.putEach("dev.ratio", steps, path::devianceRatio);
    int[] counts = steps.stream().mapToInt(step -> path.nonZeroCoefficients(step).size()).toArray();
    int[] rows = new int[Arrays.stream(counts).sum()];
    double[] values = new double[rows.length];
    for (int step = 0, at = 0; step < counts.length; at += counts[step++]) {
      System.arraycopy(path.nonZeroCoefficients(step).features(), 0, rows, at, counts[step]);
      System.arraycopy(path.nonZeroCoefficients(step).values(), 0, values, at, counts[step]);
    }
    out.put("counts", counts);
    out.put("rows", rows);
    out.put("values", values);
    out.put("nulldev", path.nullDeviance());
    out.put("converged", path.converged() ? 1 : 0);
    if (x.columns().stream().anyMatch(Column.Categorical.class::isInstance)) {
      out.putTexts("names", x.features().names());
    }
  }
}
