package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.summary.SummaryWidening;
import java.util.Arrays;

/** trial_moments, merge, and ate on a summary. */
final class SummaryJobs {
  private SummaryJobs() {}

  static void summarise(Call call) {
    Fields in = call.arguments;
    Summarizer summarizer = summarizer(call);
    int[] folds =
        in.has("id.numbers")
            ? Arrays.stream(in.numbers("id.numbers"))
                .mapToInt(id -> summarizer.foldOf((long) id))
                .toArray()
            : in.texts("id.texts").stream().mapToInt(summarizer::foldOf).toArray();
    if (in.has("folds.only")) {
      call.reply.put("folds", folds);
    } else {
      write(summarizer.summarizeInFolds(StudyArguments.chunk(call), folds), call.reply);
    }
  }

  private static Summarizer summarizer(Call call) {
    Fields in = call.arguments;
    Summarizer summarizer = Summarizer.withDefaults().withThreads(call.threads());
    summarizer = in.has("folds") ? summarizer.withFolds(in.integer("folds")) : summarizer;
    return in.has("seed") ? summarizer.withSeed((long) in.number("seed")) : summarizer;
  }

  static void merge(Call call) {
    write(widened(call, "summary").merge(widened(call, "other")), call.reply);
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
