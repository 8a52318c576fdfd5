package io.github.crossestimation.missing;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.estimand.Censoring;
import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cox's model of censoring in one arm, for inverse probability of censoring weights. A ridge
 * penalty stands for a prior in which the log hazard has a variance of 1 over all the covariates.
 */
final class CensoringModel {
  private static final int MOST_STEPS = 50;

  /** No Newton step changes a row's log hazard by more than this. */
  private static final double LONGEST_STEP = 2;

  /** Rows from the latest time to the earliest. At a tied time an event comes before censoring. */
  private final int[] order;

  private final double[] times;
  private final boolean[] lost;
  private final double[][] rows;
  private final double[] slopes;

  private CensoringModel(Covariates covariates, Censoring censoring, int[] members) {
    times = PlainArrays.pick(censoring.followed(), members);
    lost = new boolean[members.length];
    for (int k = 0; k < lost.length; k++) {
      lost[k] = Double.isNaN(censoring.values()[members[k]]);
    }
    order =
        IntStream.range(0, lost.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(k -> -times[k]).thenComparing(k -> !lost[k]))
            .mapToInt(Integer::intValue)
            .toArray();
    rows = standardized(covariates.pick(members));
    slopes = new double[rows[0].length];
  }

  /** Each member's chance of being followed for as long as it was. */
  static double[] chances(
      Covariates covariates, Censoring censoring, int[] members, Workers workers) {
    Require.count(
        "For a model of censoring, the number of covariate columns",
        Math.max(1, covariates.features().size()),
        Limits.LEAST_SQUARES_COLUMNS);
    CensoringModel model = new CensoringModel(covariates, censoring, members);
    for (int step = 0; step < MOST_STEPS && model.improve() > 1e-9; step++) {
      workers.stopIfCancelled();
    }
    double[] risks = model.risks();
    double[] hazards = model.hazardsBefore(risks);
    Arrays.setAll(hazards, k -> Math.exp(-hazards[k] * risks[k]));
    return hazards;
  }

  /** One Newton step on Breslow's partial likelihood. Returns the most that it moved a row. */
  private double improve() {
    int width = slopes.length;
    double[] risks = risks();
    double[] gradient = new double[width];
    double[][] information = new double[width][width];
    double[] sums = new double[width];
    double[][] squares = new double[width][width];
    double atRisk = 0;
    int waiting = 0;
    for (int place = 0; place < order.length; place++) {
      int k = order[place];
      atRisk += risks[k];
      Vectors.add(sums, risks[k], rows[k], 0, width);
      Vectors.add(gradient, lost[k] ? 1 : 0, rows[k], 0, width);
      waiting += lost[k] ? 1 : 0;
      double share = endsTie(place) ? waiting / atRisk : 0;
      for (int j = 0; j < width; j++) {
        Vectors.add(squares[j], risks[k] * rows[k][j], rows[k], 0, j + 1);
        if (share > 0) {
          Vectors.add(information[j], share, squares[j], 0, j + 1);
          Vectors.add(information[j], -share * sums[j] / atRisk, sums, 0, j + 1);
        }
      }
      Vectors.add(gradient, -share, sums, 0, width);
      waiting = share > 0 ? 0 : waiting;
    }
    Cholesky factor = new Cholesky(0);
    for (int j = 0; j < width; j++) {
      factor.append(information[j], information[j][j] + width, gradient[j] - width * slopes[j], 0);
    }
    double[] step = new double[width];
    factor.solve(0, step);
    double moved =
        Arrays.stream(rows).mapToDouble(row -> Math.abs(Vectors.dot(row, step))).max().orElse(0);
    Vectors.add(slopes, LONGEST_STEP / Math.max(LONGEST_STEP, moved), step, 0, width);
    return moved;
  }

  /**
   * By row, the baseline's cumulative hazard just before its time. With no slopes that gives the
   * Kaplan-Meier curve of censoring.
   */
  private double[] hazardsBefore(double[] risks) {
    double[] jumps = new double[order.length];
    double atRisk = 0;
    double waiting = 0;
    for (int place = 0; place < order.length; place++) {
      atRisk += risks[order[place]];
      waiting += lost[order[place]] ? 1 : 0;
      if (endsTie(place)) {
        double count = place + 1;
        jumps[place] = -Math.log1p(-Math.min(waiting, count - 0.5) / count) * count / atRisk;
        waiting = 0;
      }
    }
    double[] hazards = new double[order.length];
    double sum = 0;
    for (int place = order.length - 1; place >= 0; place--) {
      hazards[order[place]] = sum;
      sum += jumps[place];
    }
    return hazards;
  }

  /** Whether this is the last of the rows that were lost at one time. */
  private boolean endsTie(int place) {
    int k = order[place];
    return lost[k]
        && (place + 1 == order.length
            || !lost[order[place + 1]]
            || times[order[place + 1]] < times[k]);
  }

  private double[] risks() {
    return Arrays.stream(rows).mapToDouble(row -> Math.exp(Vectors.dot(row, slopes))).toArray();
  }

  private static double[][] standardized(Covariates covariates) {
    List<double[]> columns = new ArrayList<>();
    for (Column.Numeric column : covariates.features().columns()) {
      double[] values = column.toArray();
      if (!Descriptives.isConstant(values)) {
        double[] centred = Descriptives.centred(values);
        Vectors.scale(centred, Math.sqrt(centred.length / Vectors.dot(centred, centred)));
        columns.add(centred);
      }
    }
    double[][] rows = new double[covariates.rows()][];
    Arrays.setAll(rows, k -> columns.stream().mapToDouble(column -> column[k]).toArray());
    return rows;
  }
}
