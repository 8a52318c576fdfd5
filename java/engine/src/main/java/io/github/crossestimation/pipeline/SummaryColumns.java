package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.MomentChecks;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.QuadraturePoints;
import io.github.crossestimation.summary.Summary;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One outcome's columns in a summary's cells.
 *
 * @param first the place of the first among the summary's columns
 * @param shared each cell's points, or null if this outcome needs no covariance with another or
 *     between subgroups
 */
record SummaryColumns(
    SummaryCohort cohort,
    Summary.OutcomeEntry entry,
    int first,
    @Nullable List<QuadraturePoints> shared,
    Workers workers) {
  int count() {
    return entry.kind().columnCount();
  }

  /** One of the outcome's columns, as coefficients of the summary's. */
  double[] recorded(int which) {
    double[] coefficients = new double[cohort.origin.length];
    coefficients[first + which] = 1;
    return coefficients;
  }

  /** A cell's moments of the encoded covariates, and then of these columns. */
  Moments encode(Moments cell) {
    return cohort.encoding.encode(cell, first, count());
  }

  /** One set of variables, repeated for every fold. */
  List<double[][]> inEveryFold(double[][] variables) {
    return Collections.nCopies(cohort.whole.summary.folds(), variables);
  }

  /** Measures each fold's variables, which are as in {@link SummaryFit}. */
  Observed measure(int slice, Strata strata, List<double[][]> variablesOfFold) {
    SummaryPart part = cohort.groups.get(slice).part();
    QuadraturePoints[] units = new QuadraturePoints[part.places.length];
    workers.forEach(
        units.length,
        k -> {
          Summary.Cell cell = part.summary.cells().get(part.places[k]);
          double[][] variables = variablesOfFold.get(cell.fold());
          units[k] =
              shared != null
                  ? shared.get(part.places[k]).combine(variables, cohort.origin)
                  : QuadraturePoints.of(
                      cell.moments().map(moments -> moments.combine(variables, cohort.origin)));
        });
    int mostUnits =
        shared == null
            ? 0
            : QuadraturePoints.mostFor(cohort.origin.length, part.summary.weighted());
    double[] levels = Arrays.copyOfRange(cohort.origin, first, first + count());
    levels[0] += entry.origin();
    return new Observed(
        part.measured(strata, List.of(units), mostUnits)
            .measure(levels, variablesOfFold.get(0).length / count()),
        entry.kind().estimand());
  }

  /** Only an outcome that is always at one of its extremes has the most variance for its mean. */
  boolean isBinary(Moments[] arms) {
    double span = entry.most() - entry.least();
    for (Moments arm : arms) {
      double mean = arm.mean(first) - (entry.least() - entry.origin());
      if (mean * (span - mean) - arm.scatter(first, first) / arm.weight() > 1e-12 * span * span) {
        return false;
      }
    }
    return true;
  }

  /** The events of a binary outcome in each arm, among the rows that a slice counts. */
  long[] events(SummaryCohort.Group group) {
    SummaryPart part = group.part();
    double[] events = new double[part.counts.arms().size()];
    part.cells()
        .filter(cell -> !group.slice().isEstimable() || part.counts.comparesArms(part.block(cell)))
        .forEach(
            cell ->
                events[part.arm(cell)] +=
                    cell.moments().rows() * (entry.origin() + cell.moments().plain().mean(first)));
    return Arrays.stream(events).mapToLong(Math::round).toArray();
  }

  /** The first column alone in each cell, for the checks of its values. */
  MomentChecks checks() {
    SummaryPart whole = cohort.whole;
    int arms = whole.counts.arms().size();
    List<MomentChecks.Piece> pieces =
        whole
            .cells()
            .map(
                cell ->
                    MomentChecks.Piece.of(
                        whole.block(cell) * arms + whole.arm(cell), cell.moments(), first))
            .toList();
    return new MomentChecks(whole.counts, pieces, entry);
  }
}
