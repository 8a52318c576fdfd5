package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import java.util.List;
import java.util.stream.Stream;

/**
 * The result of an analysis. Lists over contrasts have one entry for each arm but the control.
 *
 * @param covariance of the effects, on their own scale
 * @param arms the control first
 * @param armCovariance of the arms' adjusted means
 * @param notes what the analysis did that was not asked for
 * @param warnings what may make the result less than it seems
 */
public record Estimate(
    List<Effect> effects,
    List<List<Double>> covariance,
    List<Arm> arms,
    List<List<Double>> armCovariance,
    Adjustment adjustment,
    Settings settings,
    List<String> notes,
    List<String> warnings) {
  private static final StoredRecord<Estimate> STORED =
      new StoredRecord<>(Estimate.class, "XONE", "a saved estimate");

  @Internal
  public Estimate {
    notes = List.copyOf(notes);
    warnings = List.copyOf(warnings);
  }

  /**
   * Reads what {@link #toBytes} wrote, in this release or an earlier one.
   *
   * @throws IllegalArgumentException if the bytes are not an estimate, are damaged, or are in a
   *     later release's format
   */
  public static Estimate fromBytes(byte[] bytes) {
    return STORED.read(bytes);
  }

  /** The stored form, with its version and a checksum. */
  public byte[] toBytes() {
    return STORED.write(this);
  }

  /** The effect of the first arm after the control; with two arms, the only one. */
  public Effect effect() {
    return effects.get(0);
  }

  Estimate withRemarks(List<String> moreNotes, List<String> moreWarnings) {
    return new Estimate(
        effects,
        covariance,
        arms,
        armCovariance,
        adjustment,
        settings,
        Stream.concat(moreNotes.stream(), notes.stream()).toList(),
        Stream.concat(moreWarnings.stream(), warnings.stream()).toList());
  }

  /**
   * One arm.
   *
   * @param units its clusters, or its rows where there are none
   * @param explained the share of its outcomes' variance that the predictions explain
   */
  public record Arm(
      String label,
      long rows,
      long units,
      double mean,
      double standardError,
      double unadjustedMean,
      double explained) {
    @Internal
    public Arm {}
  }

  /**
   * What was run.
   *
   * @param design "simple", "blocked", "paired", "clustered", "block-clustered", "pair-clustered",
   *     "within-cluster" or "block-within-cluster"
   * @param folds 0 if none were used
   * @param version the engine's
   * @param kernel "jblas" if it computed any matrix product, and "java" otherwise
   */
  public record Settings(
      String learner,
      String design,
      Contrast contrast,
      double confidenceLevel,
      boolean crossFit,
      int folds,
      int repeats,
      long seed,
      String version,
      String kernel) {
    @Internal
    public Settings {}
  }

  /** The table of effects, and then the notes and the warnings. */
  @Override
  public String toString() {
    return EffectsPrintout.of(this);
  }
}
