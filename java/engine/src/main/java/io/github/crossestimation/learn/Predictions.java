package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** A prediction of every arm's outcome for every row. Only differences between rows matter. */
public final class Predictions {
  private final double[][] byArm;
  private final boolean byFold;
  private final Diagnostics diagnostics;
  private final double slopesSpent;
  private final InfluentialRow influentialRow;

  Predictions(double[][] byArm, boolean byFold, Diagnostics diagnostics) {
    this(byArm, byFold, diagnostics, 0, InfluentialRow.NONE);
  }

  private Predictions(
      double[][] byArm,
      boolean byFold,
      Diagnostics diagnostics,
      double slopesSpent,
      InfluentialRow influentialRow) {
    this.influentialRow = influentialRow;
    this.slopesSpent = slopesSpent;
    this.byArm = byArm;
    this.byFold = byFold;
    this.diagnostics = diagnostics;
  }

  /**
   * Predictions from {@code values[arm][row]}, with the arms in the experiment's order.
   *
   * @throws IllegalArgumentException if a value is not finite
   */
  public static Predictions of(double[][] values) {
    double[][] copy = new double[values.length][];
    Arrays.setAll(copy, arm -> Require.finite("The learner's predictions", values[arm].clone()));
    return new Predictions(copy, true, Diagnostics.NONE);
  }

  static Predictions zero(Experiment experiment) {
    return shared(experiment, new double[experiment.rows()], false, Diagnostics.NONE);
  }

  /** One prediction that serves every arm. */
  static Predictions shared(
      Experiment experiment, double[] values, boolean byFold, Diagnostics diagnostics) {
    double[][] byArm = new double[experiment.arms().size()][];
    Arrays.fill(byArm, values);
    return new Predictions(byArm, byFold, diagnostics);
  }

  /** Joins the predictions of fits to one arm each. */
  static Predictions ofEachArm(List<Predictions> fits) {
    double[] importance = new double[fits.get(0).diagnostics.importance().length];
    fits.forEach(
        fit -> Vectors.add(importance, 1, fit.diagnostics.importance(), 0, importance.length));
    List<String> warnings =
        fits.stream().flatMap(fit -> fit.diagnostics.warnings().stream()).toList();
    return new Predictions(
        fits.stream().map(fit -> fit.byArm[0]).toArray(double[][]::new),
        fits.get(0).byFold,
        new Diagnostics(importance, List.of(), List.of(), List.of(), warnings),
        fits.stream().mapToDouble(Predictions::slopesSpent).sum(),
        InfluentialRow.NONE);
  }

  /** A learner's predictions, checked to fit the experiment. */
  @Internal
  public static Predictions from(
      Learner learner, Experiment experiment, Folds folds, Context context) {
    Predictions predictions = learner.predict(experiment, folds, context);
    Require.length(
        "The learner's list of predictions",
        predictions.byArm.length,
        experiment.arms().size(),
        "arm");
    for (double[] arm : predictions.byArm) {
      Require.length("The learner's prediction for an arm", arm.length, experiment.rows(), "row");
      Require.squarable(
          "The learner's prediction", Math.max(1, Math.sqrt(Vectors.dot(arm, arm) / arm.length)));
    }
    return predictions;
  }

  /**
   * The prediction for a row under an arm. Both are numbered from 0, and the control is arm 0.
   *
   * @throws IndexOutOfBoundsException if there is no such arm or row
   */
  public double value(int arm, int row) {
    return byArm[arm][row];
  }

  /** Every prediction, not copied. */
  @Internal
  public double[][] byArm() {
    return byArm;
  }

  /** Whether each fold has a model of its own, so that the folds should act as blocks. */
  @Internal
  public boolean byFold() {
    return byFold;
  }

  @Internal
  public Diagnostics diagnostics() {
    return diagnostics;
  }

  /** How many slopes were fitted to the very rows that they predict. */
  @Internal
  public double slopesSpent() {
    return slopesSpent;
  }

  Predictions withSlopesSpent(double count) {
    return new Predictions(byArm, byFold, diagnostics, count, influentialRow);
  }

  @Internal
  public InfluentialRow influentialRow() {
    return influentialRow;
  }

  /** A copy without a stack's members and without tuning curves. */
  @Internal
  public Predictions undescribed() {
    Diagnostics less =
        new Diagnostics(
            diagnostics.importance(),
            List.of(),
            List.of(),
            diagnostics.notes(),
            diagnostics.warnings());
    return new Predictions(byArm, byFold, less, slopesSpent, influentialRow);
  }

  Predictions withCurve(TuningCurve curve) {
    return new Predictions(
        byArm, byFold, diagnostics.withCurve(curve), slopesSpent, influentialRow);
  }

  Predictions withInfluentialRow(InfluentialRow finder) {
    return new Predictions(byArm, byFold, diagnostics, slopesSpent, finder);
  }

  /** A copy with each arm's values changed. Arms that share their values go on sharing them. */
  @Internal
  public Predictions map(UnaryOperator<double[]> change) {
    double[][] changed = new double[byArm.length][];
    for (int arm = 0; arm < changed.length; arm++) {
      boolean same = arm > 0 && Arrays.equals(byArm[arm], byArm[0]);
      changed[arm] = same ? changed[0] : change.apply(byArm[arm]);
    }
    return new Predictions(changed, byFold, diagnostics, slopesSpent, InfluentialRow.NONE);
  }

  /**
   * A copy whose importance is by the user's covariates, and not by the columns that were shown.
   */
  @Internal
  public Predictions creditedTo(LearnerView shown, Experiment given) {
    double[] importance =
        shown.byCovariate(diagnostics.importance(), given.covariates().columns().size());
    return new Predictions(
        byArm, byFold, diagnostics.withImportance(importance), slopesSpent, influentialRow);
  }
}
