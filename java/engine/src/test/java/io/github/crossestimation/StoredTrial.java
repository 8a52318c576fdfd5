package io.github.crossestimation;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.learn.CrossFitted;
import io.github.crossestimation.learn.Learner;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The rows of the simulated trial of data.R, under one of that script's designs. */
public final class StoredTrial {
  private static final StoredTable DATA = StoredTable.read("data-trial");
  private static final StoredTable DESIGNS = StoredTable.read("data-designs");

  public static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none()).withThreads(1);
  public static final CrossEstimation WALD = PLAIN.withInterval(Interval.WALD);

  /**
   * The learner that oracle-design.R has too: a line on the first covariate. Its slope is shrunk by
   * the correlation, so that it matters which combination of an outcome's columns is learnt.
   */
  public static final Learner LINE = CrossFitted.of(StoredTrial::shrunkLine);

  private final String design;
  private final String blocks;
  private final String clusters;
  private final String weights;
  private final int[] rows;

  private StoredTrial(String design) {
    this.design = design;
    List<String> fields = DESIGNS.line(design);
    blocks = fields.get(1);
    clusters = fields.get(2);
    weights = fields.get(3);
    double[] arm = DATA.column("arm");
    double[] block = blocks.isEmpty() ? arm : DATA.column(blocks);
    int arms = Integer.parseInt(fields.get(0));
    rows =
        IntStream.range(0, arm.length)
            .filter(row -> arm[row] < arms && !Double.isNaN(block[row]))
            .toArray();
  }

  public static StoredTrial of(String design) {
    return new StoredTrial(design);
  }

  public static List<String> designs() {
    return DESIGNS.lineNames().stream().skip(1).toList();
  }

  public String design() {
    return design;
  }

  public int rows() {
    return rows.length;
  }

  public double[] column(String name) {
    double[] all = DATA.column(name);
    return Arrays.stream(rows).mapToDouble(row -> all[row]).toArray();
  }

  /** A column with NaN in the rows where the column {@code seen} is 0. */
  public double[] column(String name, String seen) {
    double[] values = column(name);
    double[] flags = column(seen);
    return byRow(row -> flags[row] == 1 ? values[row] : Double.NaN);
  }

  public double[] byRow(IntToDoubleFunction value) {
    return IntStream.range(0, rows.length).mapToDouble(value).toArray();
  }

  public int[] codes(String name) {
    return Arrays.stream(column(name)).mapToInt(value -> (int) value).toArray();
  }

  public String[] labels(String name) {
    return Arrays.stream(codes(name)).mapToObj(Integer::toString).toArray(String[]::new);
  }

  /** The mean of a column, under the column's name. */
  public Outcome mean(String name) {
    return Outcome.of(name, column(name));
  }

  public Covariates covariates(String... names) {
    return Covariates.ofColumns(Arrays.stream(names).map(this::column).toArray(double[][]::new))
        .withNames(List.of(names));
  }

  public Covariates allCovariates() {
    return covariates("x1", "x2", "x3", "x4");
  }

  /** A study with no outcome yet, whose one covariate is x1. */
  public Study study() {
    return study(covariates("x1"));
  }

  public Study study(Covariates covariates) {
    Study study = Study.of(covariates, codes("arm"));
    study = blocks.isEmpty() ? study : study.withBlocks(codes(blocks));
    study = clusters.isEmpty() ? study : study.withClusters(codes(clusters));
    return weights.isEmpty() ? study : study.withWeights(column(weights));
  }

  /** One outcome with all the covariates, and with no blocks, clusters or weights. */
  public Experiment experiment(String outcome) {
    return Experiment.of(allCovariates(), column(outcome), codes("arm"));
  }

  /** Three folds, which keep every cluster and small block whole. */
  public Folds folds() {
    return Folds.of(codes("fold"));
  }

  public CrossEstimation adjusting(CrossEstimation estimator) {
    return estimator.withLearner(LINE).withFolds(folds());
  }

  private static double[] shrunkLine(double[][] x, double[] y, double[][] newX) {
    double meanX = Arrays.stream(x).mapToDouble(row -> row[0]).sum() / y.length;
    double meanY = Arrays.stream(y).sum() / y.length;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int i = 0; i < y.length; i++) {
      xx += (x[i][0] - meanX) * (x[i][0] - meanX);
      xy += (x[i][0] - meanX) * (y[i] - meanY);
      yy += (y[i] - meanY) * (y[i] - meanY);
    }
    double slope = yy > 0 ? Math.abs(xy) / Math.sqrt(xx * yy) * xy / xx : 0;
    return Arrays.stream(newX).mapToDouble(row -> meanY + slope * (row[0] - meanX)).toArray();
  }
}
