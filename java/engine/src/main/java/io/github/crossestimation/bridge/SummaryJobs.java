package io.github.crossestimation.bridge;

import io.github.crossestimation.TrialAggregates;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.summary.GroupSums;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.summary.SummaryRules;
import io.github.crossestimation.summary.SummaryWidening;
import io.github.crossestimation.trial.Notes;
import io.github.crossestimation.trial.Trial;
import io.github.crossestimation.trial.UnitIds;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** trial_moments, merge, and ate on a summary. */
final class SummaryJobs {
  private SummaryJobs() {}

  static void summarise(Call call) {
    Fields in = call.arguments;
    Summarizer summarizer = summarizer(call);
    if (in.has("folds.only")) {
      long[] hashes = ids(in, summarizer.seed()).hashes();
      call.reply.put(
          "folds",
          Arrays.stream(hashes)
              .mapToInt(hash -> UnitIds.foldOf(hash, summarizer.folds()))
              .toArray());
      return;
    }
    Trial trial = TrialArguments.read(call);
    TrialMoments summary =
        in.has("group.folds")
            ? summarizer.summarize(
                trial, groupSums(in), in.has("repeated.id") ? in.text("repeated.id") : "")
            : summarizer.summarize(trial, ids(in, summarizer.seed()));
    write(summary, call.reply);
    Notes notes = SummaryRules.notes(summary.contents());
    call.reply.putRemarks(notes.notes(), notes.warnings());
  }

  private static UnitIds ids(Fields in, long seed) {
    String name = in.has("id.name") ? in.text("id.name") : "id";
    if (!in.has("id.numbers")) {
      return UnitIds.of(name, in.texts("id.texts").toArray(new String[0]), seed);
    }
    double[] numbers = in.numbers("id.numbers");
    long[] ids = Arrays.stream(numbers).mapToLong(id -> (long) id).toArray();
    return UnitIds.of(name, ids, PlainArrays.notNumbers(numbers), seed);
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
      table = in.has("blocks") ? table.inBlock(in.texts("blocks").get(k)) : table;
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
    out.putTexts("assigned", contents.assignedArms());
    out.put("folds", summary.folds());
    out.put("seed", (double) summary.seed());
    out.put("weighted", contents.weighted() ? 1 : 0);
    out.put("blocked", contents.blocks().stream().allMatch(String::isEmpty) ? 0 : 1);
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
      write(new TrialMoments(one.contents().with(other.contents().record())), call.reply);
      return;
    }
    write(one.merge(other), call.reply);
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
    out.put("dropped", (double) summary.contents().record().dropped().units());
  }
}
