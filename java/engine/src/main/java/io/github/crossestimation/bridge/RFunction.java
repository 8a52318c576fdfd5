package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.learn.CrossFitted;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A custom learner that lives in R. A question also carries the encoded covariates, if they are
 * new.
 */
final class RFunction implements CrossFitted.RowRegression {
  private final Call call;
  private final String key;

  RFunction(Call call, String key) {
    this.call = call;
    this.key = key;
  }

  @Override
  public double[] fitAndPredict(Experiment experiment, int[] trainingRows, int[] newRows) {
    // An A/A test fits its draws on several threads, and R takes one question at a time.
    synchronized (call.reply) {
      return ask(experiment, trainingRows, newRows);
    }
  }

  private double[] ask(Experiment experiment, int[] trainingRows, int[] newRows) {
    if (call.covariatesInR != experiment.covariates()) {
      call.covariatesInR = experiment.covariates();
      call.reply.put("length", experiment.rows());
      sendCovariates(experiment.covariates().features());
    }
    call.reply.put("outcome", PlainArrays.pick(experiment.outcomes(), trainingRows));
    call.reply.put(
        "weights", Arrays.stream(trainingRows).mapToDouble(experiment::weight).toArray());
    // A learner that draws random numbers gets a seed that the order of the questions cannot
    // change.
    long seed = Rng.derive((long) call.arguments.number("seed"), Arrays.hashCode(trainingRows));
    call.reply.put("learner.seed", (double) (seed >>> 33));
    call.reply.putText("learner", key);
    call.reply.put("training", trainingRows);
    call.reply.put("held_out", newRows);
    return call.ask();
  }

  /** As compressed columns, which R makes dense unless it was given sparse ones. */
  private void sendCovariates(Features features) {
    List<Column.Numeric> columns = features.columns();
    call.reply.putTexts("names", features.names());
    call.reply.put("counts", columns.stream().mapToInt(column -> column.values().length).toArray());
    call.reply.put(
        "values",
        columns.stream().flatMapToDouble(column -> Arrays.stream(column.values())).toArray());
    call.reply.put(
        "rows",
        columns.stream()
            .flatMapToInt(
                column ->
                    column instanceof Column.Sparse sparse
                        ? Arrays.stream(sparse.rows())
                        : IntStream.range(0, column.length()))
            .toArray());
  }
}
