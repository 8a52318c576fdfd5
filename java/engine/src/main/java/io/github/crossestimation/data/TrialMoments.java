package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.summary.SummaryColumn;
import io.github.crossestimation.summary.SummaryFormat;
import io.github.crossestimation.summary.SummaryMerge;
import io.github.crossestimation.summary.SummaryRules;
import java.io.Serializable;
import java.util.List;

/**
 * The counts, means and centred cross-products of each arm and fold, and of each block and subgroup
 * within them: all that linear cross-estimation needs of any number of rows. Made by a {@link
 * Summarizer}. Immutable.
 *
 * <p>{@link #toBytes} gives a versioned form that every later release reads; Java serialization
 * uses the same bytes.
 */
public final class TrialMoments implements Serializable {
  private static final long serialVersionUID = 1;

  private final transient Summary contents;

  @Internal
  public TrialMoments(Summary contents) {
    this.contents = contents;
  }

  /**
   * Reads what {@link #toBytes} wrote, in this release or an earlier one.
   *
   * @throws IllegalArgumentException if the bytes are not a summary, are damaged, or are in a later
   *     release's format
   */
  public static TrialMoments fromBytes(byte[] bytes) {
    return new TrialMoments(SummaryFormat.read(bytes));
  }

  /** The stored form, with its version and a checksum, which {@link #fromBytes} reads. */
  public byte[] toBytes() {
    return SummaryFormat.write(contents);
  }

  /** The arms seen so far, in sorted order. */
  public List<String> arms() {
    return List.copyOf(contents.arms());
  }

  /** The number of an arm's rows that have some outcome and some weight. */
  public long rows(String arm) {
    int wanted = contents.arms().indexOf(arm);
    return contents.cells().stream()
        .filter(cell -> cell.arm() == wanted)
        .mapToLong(cell -> cell.moments().rows())
        .sum();
  }

  /** The names of the covariates that were summarised. */
  public List<String> covariates() {
    return contents.covariates().stream().map(SummaryColumn::name).toList();
  }

  /** The number of folds that the units were dealt to, which an analysis cannot change. */
  public int folds() {
    return contents.folds();
  }

  /** The seed that was hashed with each unit's id to give its fold. */
  public long seed() {
    return contents.seed();
  }

  /**
   * The summary of both sets of rows. They must have the same columns, outcomes, folds and seed,
   * but may differ in their arms, their blocks, and the levels of any category. A summary cannot be
   * merged with itself.
   *
   * @throws IllegalArgumentException if the two summaries cannot be merged
   */
  public TrialMoments merge(TrialMoments other) {
    Summary merged = SummaryMerge.of(contents, other.contents);
    SummaryRules.requireMergeable(contents, other.contents, merged);
    return new TrialMoments(merged.with(SummaryRules.doubtsOfMerging(contents, other.contents)));
  }

  @Internal
  public Summary contents() {
    return contents;
  }

  private Object writeReplace() {
    return new Stored(toBytes());
  }

  private record Stored(byte[] bytes) implements Serializable {
    private Object readResolve() {
      return fromBytes(bytes);
    }
  }
}
