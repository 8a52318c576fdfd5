package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Chunk;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.summary.SummaryWidening;
import java.util.Arrays;
import java.util.stream.IntStream;

/** trial_moments, merge, and ate on a summary. */
final class SummaryJobs {
  private SummaryJobs() {}

  static void summarise(Call call) {
    Fields in = call.arguments;
    Summarizer summarizer = summarizer(call);
    boolean numbers = in.has("id.numbers");
    long[] ids =
        numbers
            ? Arrays.stream(in.numbers("id.numbers")).mapToLong(id -> (long) id).toArray()
            : new long[0];
    String[] texts = numbers ? new String[0] : in.texts("id.texts").toArray(new String[0]);
    if (in.has("folds.only")) {
      IntStream folds =
          numbers
              ? Arrays.stream(ids).mapToInt(summarizer::foldOf)
              : Arrays.stream(texts).mapToInt(summarizer::foldOf);
      call.reply.put("folds", folds.toArray());
    } else {
      Chunk chunk = StudyArguments.chunk(call);
      write(
          numbers ? summarizer.summarize(chunk, ids) : summarizer.summarize(chunk, texts),
          call.reply);
    }
  }

  private static Summarizer summarizer(Call call) {
    Fields in = call.arguments;
    Summarizer summarizer = Summarizer.withDefaults().withThreads(call.threads());
    summarizer = in.has("folds") ? summarizer.withFolds(in.integer("folds")) : summarizer;
    return in.has("seed") ? summarizer.withSeed((long) in.number("seed")) : summarizer;
  }

  static void merge(Call call) {
    TrialMoments merged = widened(call, "summary").merge(widened(call, "other"));
    // R refuses such twins within a chunk, but cannot see them across two.
    Labels.requireDistinctSpelling("block", merged.contents().blocks());
    for (Summary.Dimension variable : merged.contents().subgroups()) {
      Labels.requireDistinctSpelling("subgroup", variable.levels());
    }
    write(merged, call.reply);
  }

  private static TrialMoments widened(Call call, String name) {
    Fields in = call.arguments;
    return in.has("columns")
        ? new TrialMoments(
            SummaryWidening.of(
                read(call, name).contents(), in.texts("columns"), in.integers(name + ".models")))
        : read(call, name);
  }

  static void estimate(Call call) {
    TrialMoments summary = read(call, "summary");
    FindingsReply.write(
        Arguments.estimator(call).analyse(summary, call.arguments.texts("arms")), call.reply);
  }

  private static TrialMoments read(Call call, String name) {
    return TrialMoments.fromBytes(call.arguments.bytes(name));
  }

  private static void write(TrialMoments summary, Fields out) {
    out.put("bytes", summary.toBytes());
    out.putTexts("arms", summary.arms());
    out.putEach("rows", summary.arms(), arm -> (double) summary.rows(arm));
    out.putTexts("covariates", summary.covariates());
  }
}
