package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a trial, for a {@link Summarizer}. Its units were randomized singly. Unlike a {@link
 * Study}, a chunk need not hold every arm, or any rows at all. Immutable.
 */
public final class Chunk {
  /** Beyond these, the powers of a weight that a summary keeps would overflow. */
  private static final double LEAST_WEIGHT = 1e-20;

  private static final double MOST_WEIGHT = 1e20;

  final Covariates covariates;
  final Column.Categorical arms;
  List<Outcome> outcomes = List.of();
  List<Factor> subgroups = List.of();
  Column.@Nullable Categorical blocks;
  double @Nullable [] weights;
  @Nullable Frequencies frequencies;

  private Chunk(Covariates covariates, Column.Categorical arms) {
    this.covariates = covariates;
    this.arms = arms;
  }

  /** No arm may be null. */
  public static Chunk of(Covariates covariates, String[] arm) {
    return wrap(covariates, Labels.sorted("arm", arm));
  }

  @Internal
  public static Chunk wrap(Covariates covariates, Column.Categorical arms) {
    Require.length("arm", arms.length(), covariates.rows(), "row of the covariates");
    return new Chunk(covariates, arms);
  }

  /** A copy with one more outcome: a mean or a ratio, with NaN in the rows that lack it. */
  public Chunk withOutcome(Outcome outcome) {
    Require.length("`" + outcome.name() + "`", outcome.rows(), covariates.rows(), "row");
    Study.requireNew("outcome", outcome.name(), outcomes.stream().map(Outcome::name));
    if (outcome.metric().needsRows()) {
      throw new IllegalArgumentException(
          "`"
              + outcome.name()
              + "` is "
              + outcome.metric().label()
              + ", which is not supported in a summary. Analyse the rows as a Study.");
    }
    return with(
        copy -> copy.outcomes = Stream.concat(outcomes.stream(), Stream.of(outcome)).toList());
  }

  /**
   * A copy that also keeps apart the levels of one more variable. Other chunks may have other
   * levels.
   */
  public Chunk withSubgroups(Factor variable) {
    Require.length("`" + variable.name() + "`", variable.codes().length, covariates.rows(), "row");
    Study.requireNew(
        "variable of subgroups", variable.name(), subgroups.stream().map(Factor::name));
    return with(
        copy -> copy.subgroups = Stream.concat(subgroups.stream(), Stream.of(variable)).toList());
  }

  /**
   * A copy in which treatment was assigned apart within the rows that share a label, in whichever
   * chunk they are.
   */
  public Chunk withBlocks(String[] block) {
    return withBlocks(Labels.sorted("blocks", block));
  }

  @Internal
  public Chunk withBlocks(Column.Categorical block) {
    Require.length("blocks", block.length(), covariates.rows(), "row");
    return with(copy -> copy.blocks = block);
  }

  /** Weights, on the same scale in every chunk. A row of weight 0 is left out. */
  public Chunk withWeights(double[] values) {
    Require.length("weights", values.length, covariates.rows(), "row");
    Study.requireWeights(values, row -> row + 1);
    for (double value : values) {
      if (value != 0 && (value < LEAST_WEIGHT || value > MOST_WEIGHT)) {
        throw new IllegalArgumentException(
            "`weights` holds "
                + value
                + ", but in a summary a weight must be 0, or from 1e-20 to 1e20. Rescale them.");
      }
    }
    return with(copy -> copy.weights = values.clone());
  }

  /**
   * A copy in which each row stands for a whole number of units that are alike in every column.
   * They are dealt to the folds by the row's id.
   */
  public Chunk withFrequencies(double[] counts) {
    Frequencies checked = Frequencies.of(counts, covariates.rows(), row -> row + 1);
    return with(copy -> copy.frequencies = checked);
  }

  @Internal
  public record Contents(
      Covariates covariates,
      Column.Categorical arms,
      List<Outcome> outcomes,
      List<Factor> subgroups,
      Column.@Nullable Categorical blocks,
      double @Nullable [] weights) {}

  Contents contents() {
    return new Contents(covariates, arms, outcomes, subgroups, blocks, weights);
  }

  private Chunk with(Consumer<Chunk> change) {
    Chunk copy = new Chunk(covariates, arms);
    copy.outcomes = outcomes;
    copy.subgroups = subgroups;
    copy.blocks = blocks;
    copy.weights = weights;
    copy.frequencies = frequencies;
    change.accept(copy);
    return copy;
  }
}
