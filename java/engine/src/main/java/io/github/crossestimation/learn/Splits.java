package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a learner would have an experiment split, where the user has not said.
 *
 * @param folds below 2 if the experiment is too small to split
 */
@Internal
public record Splits(FoldDealer dealer, int folds, int repeats) {
  private static final int MOST_REPEATS = 5;

  /** Repeats are as many as keep rows times columns, over all of them, below this. */
  private static final double VALUES_FOR_ALL_REPEATS = 2.5e5;

  static Splits usual(Experiment experiment, Set<Trait> traits) {
    Design design = experiment.design();
    FoldDealer dealer = FoldDealer.of(design);
    boolean tooFew =
        traits.contains(Trait.UNSHRUNK) && design.unitsInSmallestArm() <= FoldDealer.TINY_ARM;
    int columns = experiment.covariates().features().size();
    return new Splits(
        dealer,
        tooFew ? 0 : dealer.defaultCount(),
        traits.contains(Trait.CHEAP) ? repeatsFor(design.rows(), columns) : 1);
  }

  /** A copy whose folds keep some groups of units whole, unless those are null. */
  Splits keepingTogether(int @Nullable [] groupOfUnit) {
    return groupOfUnit == null
        ? this
        : new Splits(
            dealer.keepingTogether(groupOfUnit),
            (int) Math.min(folds, Arrays.stream(groupOfUnit).distinct().count()),
            repeats);
  }

  public static int repeatsFor(int rows, int columns) {
    return (int)
        Math.max(1, Math.min(MOST_REPEATS, VALUES_FOR_ALL_REPEATS / ((double) rows * columns)));
  }
}
