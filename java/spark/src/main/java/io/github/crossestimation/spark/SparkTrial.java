package io.github.crossestimation.spark;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * The roles of a dataset's columns, and the one call that estimates from it. Each partition is
 * summarised as {@link TrialMoments}, the summaries merge on the executors, and the driver
 * estimates from the result just as it would from any other. Immutable.
 *
 * <p>Covariates may be numeric, boolean, string, date or timestamp, with nulls. Rows with no
 * outcome, arm, block or id are dropped, with a note. A row that lacks some of the outcomes counts
 * for the others.
 */
public final class SparkTrial {
  private Roles roles;
  private @Nullable String control;
  private Summarizer summarizer = Summarizer.withDefaults();
  private CrossEstimation estimator = CrossEstimation.withDefaults();
  private boolean checksIds = true;

  private SparkTrial(Roles roles) {
    this.roles = roles;
  }

  /**
   * A trial with one outcome. {@code id} names an integer or string column that tells the units
   * apart, one to a row.
   *
   * @throws IllegalArgumentException if the covariates include the outcome or the treatment, or are
   *     more than a summary holds
   */
  public static SparkTrial of(
      String outcome, String treatment, String id, List<String> covariates) {
    return of(treatment, id, covariates).withOutcome(outcome);
  }

  /**
   * A trial with no outcome yet.
   *
   * @throws IllegalArgumentException if the covariates include the treatment, or are more than a
   *     summary holds
   */
  public static SparkTrial of(String treatment, String id, List<String> covariates) {
    return new SparkTrial(
        new Roles(
            List.of(), treatment, id, List.copyOf(covariates), List.of(), List.of(), List.of()));
  }

  /**
   * A copy with one more outcome, which is named after its column.
   *
   * @throws IllegalArgumentException if the column is a covariate or a variable of subgroups
   */
  public SparkTrial withOutcome(String column) {
    return with(copy -> copy.roles = roles.withOutcome(List.of(column, column)));
  }

  /**
   * A copy with one more outcome: an arm's sum of one column over its sum of another.
   *
   * @throws IllegalArgumentException if either column is a covariate or a variable of subgroups
   */
  public SparkTrial withRatio(String name, String numerator, String denominator) {
    return with(copy -> copy.roles = roles.withOutcome(List.of(name, numerator, denominator)));
  }

  /** Sampling weights, or inverse probabilities of assignment. A row of weight 0 is left out. */
  public SparkTrial withWeights(String column) {
    return with(copy -> copy.roles = roles.withWeights(column));
  }

  /** Treatment was assigned apart within each combination of these columns. */
  public SparkTrial withBlocks(List<String> columns) {
    return with(copy -> copy.roles = roles.withBlocks(List.copyOf(columns)));
  }

  /**
   * A copy that also gives the effects in each level of one more column.
   *
   * @throws IllegalArgumentException if the column is an outcome or the treatment
   */
  public SparkTrial withSubgroups(String column) {
    return with(copy -> copy.roles = roles.withSubgroups(column));
  }

  /**
   * The control arm's label. By default it is false, the smallest number, or the one string that
   * reads "control" or "placebo" in any case; failing that the first in sorted order, with a note.
   * A word for a missing value, such as "NA", is passed over if there are two other arms.
   */
  public SparkTrial withControl(String label) {
    return with(copy -> copy.control = label);
  }

  /** Sets the folds and their seed. */
  public SparkTrial withSummarizer(Summarizer value) {
    return with(copy -> copy.summarizer = value);
  }

  /**
   * Sets the learner, which must be linear, the contrast and the level. The default is the lasso.
   *
   * @throws IllegalArgumentException if the learner needs rows, or the estimator asks for folds,
   *     several repeats or row values
   */
  public SparkTrial withEstimator(CrossEstimation value) {
    value.requireFitForSummary();
    return with(copy -> copy.estimator = value);
  }

  /**
   * Whether a repeated id is looked for and refused, as it is by default. That costs a shuffle of
   * the ids.
   */
  public SparkTrial withIdCheck(boolean value) {
    return with(copy -> copy.checksIds = value);
  }

  /**
   * Estimates the effects on one outcome in the whole trial.
   *
   * @throws IllegalArgumentException as {@link #analyse} does, or if there are several outcomes or
   *     any subgroups
   */
  public Estimate estimate(Dataset<Row> rows) {
    CrossEstimation.requireOneResult(roles.outcomes().size(), roles.subgroups().size());
    return analyse(rows).results().get(0).estimate();
  }

  /**
   * Estimates the effects on every outcome in every subgroup.
   *
   * @throws IllegalArgumentException as {@link #summarize} does, or if the control is not among the
   *     arms or the data cannot give an estimate
   */
  public Findings analyse(Dataset<Row> rows) {
    Selection selection = new Selection(roles, rows);
    Map<Integer, List<String>> levels = Survey.levels(selection);
    TrialMoments summary = aggregate(selection, levels);
    List<String> arms =
        summary.contents().assignedArms().stream().sorted(selection.arm.order()).toList();
    List<String> plain =
        arms.stream().filter(arm -> arm.strip().matches("(?i)control|placebo")).toList();
    String first = control != null ? control : plain.size() == 1 ? plain.get(0) : firstOf(arms);
    boolean guessed = control == null && selection.isText(roles.treatment()) && plain.size() != 1;
    return estimator
        .analyse(summary, Labels.controlFirst(arms, first))
        .withRemarks(
            guessed ? List.of("Took \"" + first + "\" as the control arm.") : List.of(),
            warnings(selection, levels, arms));
  }

  /** Beside one other arm, "NA" may well mean that no treatment was given. */
  private static String firstOf(List<String> arms) {
    List<String> named = new ArrayList<>(arms);
    named.removeAll(TextColumns.missingWords(arms));
    return (named.size() < 2 ? arms : named).get(0);
  }

  private List<String> warnings(
      Selection selection, Map<Integer, List<String>> levels, List<String> arms) {
    List<String> warnings = new ArrayList<>(TextColumns.numbersAsLevels(selection, levels));
    List<String> words =
        TextColumns.missingWords(arms).stream().filter(word -> !word.equals(control)).toList();
    if (!words.isEmpty()) {
      warnings.add(TextColumns.describeMissingWords(roles.treatment(), words));
    }
    return warnings;
  }

  /**
   * The merged moments alone, to store or to merge with others. They hold no warnings, so those
   * about string columns are logged.
   *
   * @throws IllegalArgumentException if a column is absent or of a type that its role cannot take,
   *     or the check of ids finds a repeated one
   */
  public TrialMoments summarize(Dataset<Row> rows) {
    Selection selection = new Selection(roles, rows);
    Map<Integer, List<String>> levels = Survey.levels(selection);
    TrialMoments summary = aggregate(selection, levels);
    for (String warning : warnings(selection, levels, summary.arms())) {
      System.getLogger(SparkTrial.class.getName()).log(System.Logger.Level.WARNING, warning);
    }
    return summary;
  }

  private TrialMoments aggregate(Selection selection, Map<Integer, List<String>> levels) {
    Survey.requireStorable(selection, levels, summarizer.folds());
    if (checksIds) {
      Survey.requireDistinctIds(selection);
    }
    // Spark's tasks already fill the cores.
    return Gathering.total(
            selection
                .rows()
                .javaRDD()
                .mapPartitions(
                    new PartitionSummarizer(selection, levels, summarizer.withThreads(1))))
        .summary();
  }

  private SparkTrial with(Consumer<SparkTrial> change) {
    SparkTrial copy = new SparkTrial(roles);
    copy.control = control;
    copy.summarizer = summarizer;
    copy.estimator = estimator;
    copy.checksIds = checksIds;
    change.accept(copy);
    return copy;
  }
}
