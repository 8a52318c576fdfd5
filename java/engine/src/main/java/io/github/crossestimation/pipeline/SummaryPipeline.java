package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Summary;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.StandIns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Takes each outcome of a summary through the analysis that its rows would get, and joins the
 * results.
 */
public final class SummaryPipeline {
  private SummaryPipeline() {}

  /** {@code arms} has the control first. */
  public static Findings run(Summary summary, List<String> arms, Options options, Workers workers) {
    summary.requireAnalysable(arms);
    List<String> names = summary.outcomes().stream().map(Summary.Metric::name).toList();
    boolean joint = names.size() > 1 || !summary.subgroups().isEmpty();
    List<StandIns> shared = joint ? standIns(summary, workers) : null;
    SummaryPart all = new SummaryPart(summary, PlainArrays.indices(summary.cells().size()), arms);
    BitSet counted = new BitSet();
    List<SliceResult> results = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      int outcome = k;
      SummaryPart part = all.where(cell -> summary.has(cell, outcome));
      Arrays.stream(part.places)
          .filter(place -> part.census.comparesArms(part.block(summary.cells().get(place))))
          .forEach(counted::set);
      Workers share = workers.stage(k, names.size());
      results.addAll(
          Pipeline.naming(
              names,
              k,
              () ->
                  Pipeline.alone(
                      new SummarySource(new SummaryCohort(part), outcome, shared, share),
                      options,
                      names.size(),
                      share)));
    }
    long rows =
        counted.stream().mapToLong(place -> summary.cells().get(place).moments().rows()).sum();
    return Joining.join(results, Factorial.NONE, new Findings.Size(rows, rows), workers);
  }

  /**
   * Outcomes and subgroups covary through the units that they share, so all must have the same
   * stand-ins.
   */
  private static List<StandIns> standIns(Summary summary, Workers workers) {
    StandIns[] units = new StandIns[summary.cells().size()];
    double series =
        summary.width()
            + summary.outcomes().size()
                * (1.0 + summary.subgroups().size())
                * 4
                * summary.arms().size();
    Heap.require(
        8 * series * units.length * StandIns.mostFor(summary.width(), summary.weighted()),
        "The joint covariance of a summary's outcomes and subgroups, in "
            + units.length
            + " cells,");
    workers.forEach(units.length, k -> units[k] = StandIns.of(summary.cells().get(k).moments()));
    return List.of(units);
  }
}
