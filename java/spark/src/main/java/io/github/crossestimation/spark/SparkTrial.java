package io.github.crossestimation.spark;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.Estimate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * The roles of a dataset's columns, and the one call that estimates from it. Each partition is
 * summarised as {@link TrialMoments}, the summaries merge in a tree, and the driver estimates from
 * the result just as it would from any other. Immutable.
 *
 * <p>Covariates may be numeric, boolean or string, with nulls. Rows with no outcome or arm are
 * dropped, with a note.
 */
public final class SparkTrial {
  private final Roles roles;
  private final @Nullable String control;
  private final Summarizer summarizer;
  private final CrossEstimation estimator;

  private SparkTrial(
      Roles roles, @Nullable String control, Summarizer summarizer, CrossEstimation estimator) {
    this.roles = roles;
    this.control = control;
    this.summarizer = summarizer;
    this.estimator = estimator;
  }

  /** {@code id} names an integer or string column that tells the units apart, one to a row. */
  public static SparkTrial of(
      String outcome, String treatment, String id, List<String> covariates) {
    return new SparkTrial(
        new Roles(outcome, treatment, id, List.copyOf(covariates)),
        null,
        Summarizer.withDefaults(),
        CrossEstimation.withDefaults());
  }

  /**
   * The control arm's label. By default it is false, the smallest number, or the one string that
   * reads "control" or "placebo" in any case; failing that the first in sorted order, with a note.
   */
  public SparkTrial withControl(String label) {
    return new SparkTrial(roles, label, summarizer, estimator);
  }

  /** Sets the folds and their seed. */
  public SparkTrial withSummarizer(Summarizer value) {
    return new SparkTrial(roles, control, value, estimator);
  }

  /**
   * Sets the learner, which must be linear, the contrast and the level. The default is the lasso.
   */
  public SparkTrial withEstimator(CrossEstimation value) {
    value.requireFitForSummary();
    return new SparkTrial(roles, control, summarizer, value);
  }

  public Estimate estimate(Dataset<Row> rows) {
    Partial total = aggregate(rows);
    TrialMoments summary = total.summary();
    List<String> arms = new ArrayList<>(summary.arms());
    boolean text = roles.treatmentIsText(rows);
    if (!text) {
      arms.sort(
          Comparator.comparingDouble(
              arm -> arm.equals("false") ? 0 : arm.equals("true") ? 1 : Double.parseDouble(arm)));
    }
    List<String> plain =
        arms.stream().filter(arm -> arm.strip().matches("(?i)control|placebo")).toList();
    String first = control != null ? control : plain.size() == 1 ? plain.get(0) : arms.get(0);
    Estimate estimate =
        estimator.estimate(summary.encode(Labels.controlFirst(arms, first)), summary.seed());
    if (control == null && text && plain.size() != 1) {
      estimate = estimate.withNote("Took \"" + first + "\" as the control arm.");
    }
    return total.dropped().isEmpty()
        ? estimate
        : estimate.withNote(
            "Dropped rows with no outcome or arm, by arm: " + total.dropped() + ".");
  }

  /** The merged moments alone, to store or to merge with others. */
  public TrialMoments summarize(Dataset<Row> rows) {
    return aggregate(rows).summary();
  }

  private Partial aggregate(Dataset<Row> rows) {
    Dataset<Row> selected = roles.select(rows);
    // Spark's tasks already fill the cores.
    PartitionSummarizer ofPartition =
        new PartitionSummarizer(
            roles.covariates(), Roles.levels(selected), summarizer.withThreads(1));
    return selected
        .javaRDD()
        .mapPartitions(ofPartition)
        .treeAggregate(Partial.EMPTY, Partial::merge, Partial::merge);
  }
}
