package io.github.crossestimation.features;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.Folds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An experiment's clusters, described by their rows' means. Their sizes are never shown to a
 * learner: treatment may have changed them, and adjusting for them would remove its effect.
 */
public final class ClusterMeans {
  private static final int MOST_COLUMNS = 200;
  private static final double MOST_VALUES = 2e7;

  private final Experiment experiment;
  private final Design design;
  private final double[] weights;
  private final int[] someRow;

  public ClusterMeans(Experiment experiment) {
    this.experiment = experiment;
    design = experiment.design();
    weights = design.weightsOfUnits();
    someRow = new int[weights.length];
    for (int row = 0; row < design.rows(); row++) {
      someRow[design.unitOfRow()[row]] = row;
    }
  }

  /** A view with a row for each cluster, which holds the mean of each encoded column. */
  public LearnerView ofClusters() {
    Features features = experiment.covariates().features();
    List<Column> columns = new ArrayList<>();
    for (Column.Numeric column : features.columns()) {
      columns.add(means(column));
    }
    return new LearnerView(
        Experiment.wrap(
            Covariates.wrap(weights.length, columns, List.of()),
            experiment.batch().stream().map(this::toClusters).toList(),
            experiment.place(),
            Designs.ofUnits(design)),
        features.sources());
  }

  /**
   * The rows with those columns beside their own, where they say something new. Very many would not
   * fit, and are left out.
   */
  public LearnerView besideRows() {
    Covariates own = experiment.covariates();
    Features features = own.features();
    if (features.size() > MOST_COLUMNS || (double) own.rows() * features.size() > MOST_VALUES) {
      return LearnerView.of(experiment);
    }
    List<Column> columns = new ArrayList<>(own.columns());
    IntStream.Builder sources = IntStream.builder();
    IntStream.range(0, columns.size()).forEach(sources);
    LearnerView clusters = ofClusters();
    for (int j = 0; j < clusters.sources().length; j++) {
      double[] means = toRows(clusters.experiment().covariates().encodedColumn(j));
      if (!Arrays.equals(means, features.columns().get(j).toArray())) {
        columns.add(new Column.Dense(means));
        sources.add(clusters.sources()[j]);
      }
    }
    return new LearnerView(
        experiment.withCovariates(Covariates.wrap(own.rows(), columns, List.of())),
        sources.build().toArray());
  }

  public double[] toClusters(double[] ofRows) {
    return means(new Column.Dense(ofRows)).values();
  }

  public Folds folds(Folds ofRows) {
    return Folds.wrap(Arrays.stream(someRow).map(ofRows::foldOf).toArray(), ofRows.count());
  }

  /** Gives each row its cluster's value. */
  public double[] toRows(double[] ofClusters) {
    return Arrays.stream(design.unitOfRow()).mapToDouble(unit -> ofClusters[unit]).toArray();
  }

  /** Measured from one of the cluster's own values, so that a constant stays exactly that. */
  private Column.Numeric means(Column.Numeric column) {
    double[] values = column.values();
    double[] means = new double[weights.length];
    if (column instanceof Column.Sparse sparse) {
      for (int k = 0; k < values.length; k++) {
        means[design.unitOfRow()[sparse.rows()[k]]] += design.weight(sparse.rows()[k]) * values[k];
      }
      int[] units = IntStream.range(0, means.length).filter(unit -> means[unit] != 0).toArray();
      return new Column.Sparse(
          means.length,
          units,
          Arrays.stream(units).mapToDouble(unit -> means[unit] / weights[unit]).toArray());
    }
    for (int row = 0; row < values.length; row++) {
      means[design.unitOfRow()[row]] +=
          design.weight(row) * (values[row] - values[someRow[design.unitOfRow()[row]]]);
    }
    Arrays.setAll(means, unit -> values[someRow[unit]] + means[unit] / weights[unit]);
    return new Column.Dense(means);
  }
}
