package io.github.crossestimation.learn;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An experiment or its summary, centred for linear learners. */
@Internal
public final class LinearData {
  private static final int FEWEST_UNITS_TO_CENTRE_BY_ARM = 3;

  /** Sparse columns are centred within blocks only while that fills in no more values than this. */
  private static final long MOST_FILLED_VALUES = 30_000_000;

  public final List<String> arms;
  final int[] sources;
  final int covariates;
  final IntFunction<String> covariateName;
  final boolean crossFitted;

  /** Which of the regression's outcomes is to be fitted. */
  private final int outcome;

  /** The share of the rows that weights, and centring within blocks, have left free. */
  private final double freeShare;

  private final FoldedRegression regression;
  private final IntFunction<FoldedRegression> withoutFold;

  private LinearData(
      List<String> arms,
      int[] sources,
      int covariates,
      IntFunction<String> covariateName,
      boolean crossFitted,
      int outcome,
      double freeShare,
      FoldedRegression regression,
      IntFunction<FoldedRegression> withoutFold) {
    this.arms = arms;
    this.sources = sources;
    this.covariates = covariates;
    this.covariateName = covariateName;
    this.crossFitted = crossFitted;
    this.freeShare = freeShare;
    this.outcome = outcome;
    this.regression = regression;
    this.withoutFold = withoutFold;
  }

  /** Centred so that no mean mixes a fold's rows with those it is predicted from. */
  static LinearData crossFitted(Experiment experiment, Folds folds, Context context) {
    return shared(experiment, folds, true, context);
  }

  /**
   * Each training set has its own intercept in each arm, which spends far fewer means than centring
   * in folds. A plug-in fit needs that too.
   */
  public static LinearData withIntercepts(Experiment experiment, Folds folds, Context context) {
    return shared(experiment, folds, false, context);
  }

  /** The cross-products are made once for all the outcomes of a batch. */
  private static LinearData shared(
      Experiment experiment, Folds folds, boolean crossFit, Context context) {

    return context
        .oncePerSplit(
            experiment,
            folds,
            List.of(crossFit, experiment.batch()),
            LinearData.class,
            () -> of(experiment, folds, crossFit, context.workers()))
        .about(experiment.place());
  }

  /** A view of these products for the outcome at a place in their batch. */
  public LinearData about(int place) {
    return new LinearData(
        arms,
        sources,
        covariates,
        covariateName,
        crossFitted,
        place,
        freeShare,
        regression,
        withoutFold);
  }

  /**
   * The data from moments by arm and fold, of the encoded columns and then of outcomes. {@code
   * sources} says which of the covariates each encoded column came from.
   */
  public static LinearData of(
      Moments[][] cells,
      List<String> arms,
      int[] sources,
      List<String> covariates,
      Centring centring,
      boolean crossFit) {
    int columns = sources.length;
    IntFunction<FoldedRegression> withoutFold =
        fold -> {
          Require.atLeast(
              "The number of a summary's folds, for nested tuning,", cells[0].length, 3);
          return FoldedRegression.of(
              Arrays.stream(cells)
                  .map(
                      arm ->
                          IntStream.range(0, arm.length)
                              .filter(k -> k != fold)
                              .mapToObj(k -> arm[k])
                              .toArray(Moments[]::new))
                  .toArray(Moments[][]::new),
              columns,
              centring);
        };
    return new LinearData(
        arms,
        sources,
        covariates.size(),
        covariates::get,
        crossFit,
        0,
        1,
        FoldedRegression.of(cells, columns, centring),
        withoutFold);
  }

  private static LinearData of(
      Experiment experiment, Folds folds, boolean crossFit, Workers workers) {

    Design design = experiment.design();
    boolean withinFolds =
        crossFit && !design.isBlocked() && !design.hasUnevenUnits() && folds.canActAsBlocks(design);
    Centring centring = withinFolds ? Centring.WITHIN_FOLDS : Centring.ACROSS_FOLDS;
    Features features = experiment.covariates().features();
    GroupCentring blocks = blockCentring(design, folds);
    List<Column.Numeric> columns =
        blocks == null ? features.columns() : centred(features.columns(), blocks, workers);
    List<double[]> outcomes =
        blocks == null
            ? experiment.batch()
            : experiment.batch().stream().map(blocks::centre).toList();
    Function<Folds, FoldedRegression> regression =
        split ->
            FoldedRegression.of(
                columns,
                outcomes,
                new Parts(
                    design.armOfRow(),
                    design.arms(),
                    design.whereWeighed(split.ofRows()),
                    split.count(),
                    design.weights()),
                centring,
                workers);
    return new LinearData(
        design.armLabels(),
        features.sources(),
        experiment.covariates().columns().size(),
        experiment.covariates()::name,
        crossFit,
        0,
        design.effectiveShare()
            * (blocks == null ? 1 : 1 - blocks.groups() / (double) design.rows()),
        regression.apply(folds),
        fold -> regression.apply(innerFolds(design, folds, fold)));
  }

  /** Roughly, some training rows less the means that {@link #withIntercepts} takes off them. */
  public double df(long rows) {
    return Math.max(1, rows * freeShare - arms.size());
  }

  public FoldedRegression regression() {
    return regression;
  }

  /** Some features, as those of a regression of this outcome. */
  public Terms ofOutcome(Terms terms) {
    return terms.forOutcome(outcome);
  }

  /** The data without one fold, split again for nested tuning. */
  FoldedRegression withoutFold(int fold) {
    return withoutFold.apply(fold);
  }

  /**
   * Centres within each piece of a block and arm, so that unequal shares mislead no fit. Pairs and
   * pieces of few clusters would keep nothing that way, and are centred across their arms.
   */
  private static @Nullable GroupCentring blockCentring(Design design, Folds folds) {
    if (!design.isBlocked() || !(design.isClustered() || folds.canActAsBlocks(design))) {
      return null;
    }
    int[] pieces = folds.pieces(design);
    boolean byArm = centresByArm(design.cellCounts());
    return new GroupCentring(
        byArm
            ? IntStream.range(0, pieces.length)
                .map(i -> pieces[i] * design.arms() + design.armOfRow()[i])
                .toArray()
            : pieces);
  }

  public static boolean centresByArm(CellCounts counts) {
    return !counts.clustered()
        && IntStream.range(0, counts.blocks().size())
            .allMatch(block -> counts.fewestUnits(block) >= FEWEST_UNITS_TO_CENTRE_BY_ARM);
  }

  private static List<Column.Numeric> centred(
      List<Column.Numeric> columns, GroupCentring blocks, Workers workers) {
    boolean centreSparse =
        columns.stream()
                .filter(Column.Sparse.class::isInstance)
                .mapToLong(blocks::storedAfterCentring)
                .sum()
            <= MOST_FILLED_VALUES;
    Column.Numeric[] centred = columns.toArray(new Column.Numeric[0]);
    workers.forEach(
        centred.length,
        j ->
            centred[j] =
                centreSparse || centred[j] instanceof Column.Dense
                    ? blocks.centre(centred[j])
                    : centred[j]);
    return List.of(centred);
  }

  /** The other folds as they are; if there is only one, its units dealt in turn into two. */
  private static Folds innerFolds(Design design, Folds folds, int leftOut) {
    int[] inner = new int[design.rows()];
    if (folds.count() > 2) {
      Arrays.setAll(
          inner,
          i ->
              folds.foldOf(i) == leftOut
                  ? -1
                  : folds.foldOf(i) - (folds.foldOf(i) > leftOut ? 1 : 0));
      return Folds.wrap(inner, folds.count() - 1);
    }
    int[] groups = Designs.samplingGroups(design);
    int[] turnOfGroup = new int[design.rows()];
    int[] dealtInArm = new int[design.arms()];
    for (int i = 0; i < inner.length; i++) {
      if (folds.foldOf(i) != leftOut && turnOfGroup[groups[i]] == 0) {
        turnOfGroup[groups[i]] = ++dealtInArm[design.armOfRow()[i]];
      }
      inner[i] = folds.foldOf(i) == leftOut ? -1 : turnOfGroup[groups[i]] % 2;
    }
    return Folds.wrap(inner, 2);
  }
}
