package io.github.crossestimation.bridge;

import io.github.crossestimation.TrialAggregates;
import io.github.crossestimation.data.Chunk;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.exact.SummaryInspection;
import io.github.crossestimation.summary.GroupSums;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.summary.SummaryWidening;
import io.github.crossestimation.summary.UnseenRows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** trial_moments, merge, and ate on a summary. */
final class SummaryJobs {
  private SummaryJobs() {}

  static void summarise(Call call) {
    Fields in = call.arguments;
    Summarizer summarizer = summarizer(call);
    if (in.has("group.folds")) {
      write(
          withUnseen(summarizer.summarize(StudyArguments.chunk(call), groupSums(in)), in),
          call.reply);
      return;
    }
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
      TrialMoments summary =
          numbers ? summarizer.summarize(chunk, ids) : summarizer.summarize(chunk, texts);
      write(withUnseen(summary, in), call.reply);
    }
  }

  /** R drops the rows that have no outcome, and sends their counts. */
  private static TrialMoments withUnseen(TrialMoments summary, Fields in) {
    Map<List<String>, Long> counts = new HashMap<>();
    for (int k = 0; in.has("unseen.units") && k < in.numbers("unseen.units").length; k++) {
      List<String> key = List.of(in.texts("unseen.arms").get(k), in.texts("unseen.blocks").get(k));
      counts.merge(key, (long) in.numbers("unseen.units")[k], Long::sum);
    }
    return new TrialMoments(summary.contents().with(new UnseenRows(counts, true)));
  }

  /** Each matrix has a row for each group, and comes column after column. */
  private static GroupSums groupSums(Fields in) {
    double[] units = in.numbers("frequencies");
    BiFunction<String, Integer, double[]> column =
        (name, k) ->
            Arrays.copyOfRange(
                in.numbers("group." + name), k * units.length, (k + 1) * units.length);
    double[] origins = in.numbers("group.origins");
    return new GroupSums(
        units,
        in.integers("group.folds"),
        IntStream.range(0, origins.length)
            .mapToObj(
                k ->
                    new GroupSums.Variable(
                        origins[k],
                        column.apply("sums", k),
                        column.apply("least", k),
                        column.apply("most", k)))
            .toList(),
        IntStream.range(0, origins.length * (origins.length + 1) / 2)
            .mapToObj(k -> column.apply("products", k))
            .toList(),
        in.integers("group.covariates"),
        IntStream.rangeClosed(1, in.texts("outcomes").size())
            .mapToObj(k -> in.integers("group.outcome" + k))
            .toList());
  }

  static void aggregate(Fields in, Fields out) {
    TrialAggregates table = TrialAggregates.none();
    for (int k = 0; k < in.texts("arms").size(); k++) {
      String outcome = in.texts("outcomes").get(k);
      String arm = in.texts("arms").get(k);
      long units = (long) in.numbers("n")[k];
      double mean = in.numbers("mean")[k];
      double deviation = in.numbers("sd")[k];
      table =
          Double.isNaN(deviation)
              ? table.withRate(outcome, arm, units, mean)
              : table.withMean(outcome, arm, units, mean, deviation);
    }
    write(table.summary(), out);
  }

  /** Tells R what a summary that was made elsewhere holds. */
  static void open(Call call) {
    TrialMoments summary = read(call, "summary");
    Summary contents = summary.contents();
    Fields out = call.reply;
    write(summary, out);
    out.putTexts("outcomes", contents.outcomes().stream().map(Summary.OutcomeEntry::name).toList());
    out.putTexts("subgroups", contents.subgroups().stream().map(Summary.Dimension::name).toList());
    out.putTexts("assigned", SummaryInspection.armsOf(contents));
    out.put("folds", summary.folds());
    out.put("seed", (double) summary.seed());
    out.put("weighted", contents.weighted() ? 1 : 0);
    out.put("blocked", contents.blocks().stream().allMatch(String::isEmpty) ? 0 : 1);
    out.put(
        "unseen",
        (double) contents.unseen().counts().values().stream().mapToLong(count -> count).sum());
  }

  private static Summarizer summarizer(Call call) {
    Fields in = call.arguments;
    Summarizer summarizer = Summarizer.withDefaults().withThreads(call.threads());
    summarizer = in.has("folds") ? summarizer.withFolds(in.integer("folds")) : summarizer;
    return in.has("seed") ? summarizer.withSeed((long) in.number("seed")) : summarizer;
  }

  static void merge(Call call) {
    TrialMoments one = widened(call, "summary");
    TrialMoments other = widened(call, "other");
    if (other.arms().isEmpty()) {
      // A chunk whose rows were all dropped says nothing of the columns' types.
      write(new TrialMoments(one.contents().with(other.contents().unseen())), call.reply);
      return;
    }
    TrialMoments merged = one.merge(other);
    List<Summary> all = List.of(one.contents(), other.contents(), merged.contents());
    requireNoNewTwins("block", all.stream().map(Summary::blocks).toList());
    for (int v = 0; v < merged.contents().subgroups().size(); v++) {
      int variable = v;
      requireNoNewTwins(
          "subgroup", all.stream().map(own -> own.subgroups().get(variable).levels()).toList());
    }
    write(merged, call.reply);
  }

  /**
   * R refuses labels that are spelled in two ways within a chunk, but cannot see them across two. A
   * stored summary may hold some already. The labels are those of the two summaries, and of their
   * sum.
   */
  private static void requireNoNewTwins(String what, List<List<String>> labels) {
    if (labels.subList(0, 2).stream().allMatch(own -> Labels.firstTwins(own).isEmpty())) {
      Labels.requireDistinctSpelling(what, labels.get(2));
    }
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

  static TrialMoments read(Call call, String name) {
    return TrialMoments.fromBytes(call.arguments.bytes(name));
  }

  private static void write(TrialMoments summary, Fields out) {
    out.put("bytes", summary.toBytes());
    out.putTexts("arms", summary.arms());
    out.putEach("rows", summary.arms(), arm -> (double) summary.rows(arm));
    out.putTexts("covariates", summary.covariates());
  }
}
