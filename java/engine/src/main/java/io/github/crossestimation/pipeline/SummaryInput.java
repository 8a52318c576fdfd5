package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.OutcomeChecks;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.QuadraturePoints;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.summary.SummaryRules;
import io.github.crossestimation.trial.CheckedTrial;
import io.github.crossestimation.trial.Notes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A summary's cells. */
public final class SummaryInput implements Input {
  private final Summary summary;
  private final List<String> arms;

  private final BitSet counted = new BitSet();

  /**
   * By cell, if results are joint. They covary through the units that they share, so all must have
   * the same points.
   */
  private final @Nullable List<QuadraturePoints> shared;

  /** The counted rows that were summarised just now, or null if only the summary is at hand. */
  private final @Nullable CheckedTrial table;

  /** {@code arms} has the control first. */
  public SummaryInput(Summary summary, List<String> arms, Workers workers) {
    this(summary, arms, null, workers);
  }

  SummaryInput(Summary summary, List<String> arms, @Nullable CheckedTrial table, Workers workers) {
    this.summary = summary;
    this.arms = arms;
    this.table = table;
    SummaryRules.requireAnalysable(summary, arms);
    shared = isJoint() ? pointsOfCells(workers) : null;
  }

  /** Refuses options that a summary cannot serve. */
  public static void requireFit(Options options) {
    Learner learner = options.learner();
    if (learner.linearForm() == null && !learner.traits().contains(Trait.NO_ADJUSTMENT)) {
      throw new IllegalArgumentException(
          "The learner \""
              + learner.name()
              + "\" needs the rows, and a summary holds only their moments. Use Lasso.joint(),"
              + " Ridge.joint(), LeastSquares.separate(), Stepwise.withDefaults() or"
              + " Learner.none().");
    }
    if (options.keepsRows()) {
      throw new IllegalArgumentException(
          "withRowValues() is not supported for a summary, which holds no rows.");
    }
    if (options.foldCount() != Options.BY_SIZE || options.repeats() > 1) {
      throw new IllegalArgumentException(
          "A summary's folds were fixed when it was made, so folds and repeats cannot be set here."
              + " Set the folds where the rows are summarised.");
    }
  }

  @Override
  public List<String> outcomes() {
    return summary.outcomes().stream().map(Summary.OutcomeEntry::name).toList();
  }

  @Override
  public Factorial factors() {
    return table == null ? Factorial.NONE : table.factors();
  }

  @Override
  public boolean hasSubgroups() {
    return !summary.subgroups().isEmpty();
  }

  @Override
  public int[] scopeOf(int outcome) {
    return IntStream.range(0, summary.cells().size())
        .filter(place -> summary.has(summary.cells().get(place), outcome))
        .toArray();
  }

  @Override
  public IntFunction<Source> open(int[] places, Workers workers) {
    SummaryPart part = new SummaryPart(summary, places, arms);
    Arrays.stream(places)
        .filter(place -> part.counts.comparesArms(part.block(summary.cells().get(place))))
        .forEach(counted::set);
    SummaryCohort cohort = new SummaryCohort(part);
    return k ->
        new SummarySource(
            new SummaryColumns(
                cohort, summary.outcomes().get(k), summary.columnOf(k), shared, workers),
            table == null
                ? null
                : notes -> OutcomeChecks.run(table, table.outcomes().get(k), notes));
  }

  @Override
  public Notes notes() {
    return table == null ? SummaryRules.notes(summary) : table.notes();
  }

  @Override
  public Findings.Size size() {
    long rows =
        counted.stream().mapToLong(place -> summary.cells().get(place).moments().rows()).sum();
    return new Findings.Size(rows, rows);
  }

  private List<QuadraturePoints> pointsOfCells(Workers workers) {
    QuadraturePoints[] points = new QuadraturePoints[summary.cells().size()];
    double results = summary.outcomes().size() * (1.0 + summary.subgroups().size());
    double columns = summary.width() + 4 * results * arms.size();
    Heap.require(
        8 * columns * points.length * QuadraturePoints.mostFor(summary.width(), summary.weighted()),
        "The joint covariance of a summary's outcomes and subgroups, in "
            + points.length
            + " cells,");
    workers.forEach(
        points.length, k -> points[k] = QuadraturePoints.of(summary.cells().get(k).moments()));
    return List.of(points);
  }
}
