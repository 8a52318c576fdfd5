package io.github.crossestimation.missing;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.estimand.Censoring;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.features.ScreenedCovariates;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Switches;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The AIPW pseudo-outcome of a column with missing values (augmented inverse probability weighting;
 * Robins, Rotnitzky and Zhao 1994). Its mean is right if either the model of the outcome or that of
 * the response propensity is. For a censored time the weights are those of censoring (IPCW).
 */
public final class AipwOutcome {
  private final double[] values;
  private final Design design;
  private final boolean[] seen;
  private final Experiment given;
  private final LearnerView shown;

  /** What the learner sees: a missing value is filled with one that was seen, and has weight 0. */
  private final Experiment toLearn;

  private final @Nullable Censoring censoring;
  private @Nullable Covariates winsorizedCovariates;
  private @Nullable ResponsePropensity uncensored;

  /** One repeat's two models. */
  public record Models(Predictions predictions, double[] propensities, List<String> warnings) {}

  /** {@code censoring} is why values are missing, if the column is a censored time. */
  public AipwOutcome(
      Covariates covariates, Design design, double[] values, @Nullable Censoring censoring) {
    this.censoring = censoring;
    this.values = values;
    this.design = design;
    seen = new boolean[values.length];
    double filler =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).findFirst().orElseThrow();
    double[] filled = new double[values.length];
    for (int row = 0; row < seen.length; row++) {
      seen[row] = !Double.isNaN(values[row]);
      filled[row] = seen[row] ? values[row] : filler;
    }
    given = Experiment.wrap(covariates, List.of(filled), 0, design);
    shown = LearnerView.withBlocks(given);
    toLearn =
        Experiment.wrap(
            shown.experiment().covariates(),
            List.of(filled),
            0,
            Designs.learningFrom(design, seen));
  }

  /** With the trial's own design, by which folds are dealt. */
  public Experiment experiment() {
    return given;
  }

  public Models fit(Learner learner, Folds folds, Folds forPropensities, Context context) {
    Predictions predictions = predict(learner, folds, context.portion(0, 2));
    Covariates winsorized = winsorized(context);
    if (censoring != null && uncensored == null) {
      uncensored =
          new ResponsePropensity(
              design,
              seen,
              (arm, rows) ->
                  CensoringModel.chances(winsorized, censoring, rows, context.workers()));
    }
    ResponsePropensity model =
        uncensored != null
            ? uncensored
            : new ResponsePropensity(
                winsorized, design, seen, forPropensities, context.portion(1, 2));
    return new Models(predictions, model.propensities, model.warnings());
  }

  /** Predicts from the rows that were seen, for every row. */
  Predictions predict(Learner learner, Folds folds, Context context) {
    return Predictions.from(learner, toLearn, folds, context).creditedTo(shown, given);
  }

  /** By row, on one split of its own; 0 where the value is missing. */
  public double[] inversePropensities(Context context) {
    double[] inverses =
        new ResponsePropensity(
                winsorized(context), design, seen, usualFolds(design, context), context)
            .propensities;
    Arrays.setAll(inverses, row -> seen[row] ? 1 / inverses[row] : 0);
    return inverses;
  }

  /** A single one if the design cannot be split. */
  public static Folds usualFolds(Design design, Context context) {
    FoldDealer dealer = FoldDealer.of(design);
    return dealer.defaultCount() > 1
        ? dealer.deal(dealer.defaultCount(), Rng.derive(context.seed(), -1))
        : Folds.single(design.rows());
  }

  private Covariates winsorized(Context context) {
    if (winsorizedCovariates == null) {
      winsorizedCovariates = ScreenedCovariates.winsorized(toLearn.covariates(), context.workers());
    }
    return winsorizedCovariates;
  }

  public boolean isSeen(int row) {
    return seen[row];
  }

  /**
   * The pseudo-outcomes on the rows of the whole trial or of a subgroup. In each arm of a large
   * block, the predictions are shifted to the level of the rows seen there, and the weights are
   * scaled to add up to its rows. In a small block they are shifted by the other units' residuals.
   * So neither model needs to know the blocks.
   */
  public double[] pseudoOutcomes(Models models, Design part, int[] rows) {
    int arms = part.arms();
    int[] places = PlainArrays.indices(rows.length);
    int[] seenUnits = BlockLevels.countUnits(part, places, k -> seen[rows[k]]);
    // A cell with too few seen joins the rest of its arm, whose sums come after the cells'.
    Sums[] sums = new Sums[seenUnits.length + arms];
    Arrays.setAll(sums, unused -> new Sums());
    for (int k = 0; k < rows.length; k++) {
      int cell = part.cellOfUnit()[part.unitOfRow()[k]];
      double inverse = seen[rows[k]] ? 1 / models.propensities()[rows[k]] : 0;
      double residual =
          seen[rows[k]] ? values[rows[k]] - models.predictions().value(cell % arms, rows[k]) : 0;
      sums[cell].add(part.weight(k), inverse, residual);
      sums[seenUnits.length + cell % arms].add(part.weight(k), inverse, residual);
    }
    double[] others =
        part.isBlocked()
            ? BlockLevels.ofOthers(
                part,
                places,
                k -> seen[rows[k]] ? part.weight(k) : 0,
                k ->
                    values[rows[k]]
                        - models.predictions().value(part.armOfRow()[k], rows[k])
                        - sums[seenUnits.length + part.armOfRow()[k]].level())
            : new double[rows.length];
    double[] pseudo = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      int cell = part.cellOfUnit()[part.unitOfRow()[k]];
      double units = part.unitsIn(cell / arms, cell % arms);
      // A cell's own level is biased by one over its units, which many blocks do not average out.
      boolean own = seenUnits[cell] >= Switches.SEEN_FOR_OWN_LEVEL && 2 * units >= part.blocks();
      Sums of = sums[own ? cell : seenUnits.length + cell % arms];
      double expected =
          of.level() + (own ? 0 : others[k]) + models.predictions().value(cell % arms, rows[k]);
      double stretch = own ? BlockLevels.stretch(units, seenUnits[cell]) : 1;
      double weight = seen[rows[k]] ? stretch * of.scale() / models.propensities()[rows[k]] : 0;
      pseudo[k] = aipw(expected, weight, values[rows[k]]);
    }
    return pseudo;
  }

  /** {@code m + seen / propensity * (y - m)}, where a missing y has a weight of 0. */
  private static double aipw(double prediction, double weight, double outcome) {
    return weight == 0 ? prediction : prediction + weight * (outcome - prediction);
  }

  private static final class Sums {
    private double all;
    private double ofSeen;
    private double residuals;

    void add(double weight, double inversePropensity, double residual) {
      all += weight;
      ofSeen += weight * inversePropensity;
      residuals += weight * inversePropensity * residual;
    }

    double level() {
      return residuals / ofSeen;
    }

    /** Makes the rows that were seen weigh as much as all. */
    double scale() {
      return all / ofSeen;
    }
  }
}
