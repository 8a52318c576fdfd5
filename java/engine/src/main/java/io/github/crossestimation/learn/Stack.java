package io.github.crossestimation.learn;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Learners combined with the non-negative weights that minimize the variance of the effects. A
 * fold's weights come from the other folds, and may all be 0. Immutable.
 */
public final class Stack implements Learner {
  private static final int FEWEST_UNITS_IN_AN_ARM = 6;
  private static final int FEWEST_ROWS_FOR_TREES = 100;
  private static final double MOST_VALUES_FOR_TREES = 5e6;
  private static final double MOST_VALUES_IF_WIDE = 2e7;
  private static final int WIDE = 4000;
  private static final Learner POOLED_FOREST = Forest.withDefaults().withPooled(true);

  /** Empty to choose by the size of the data. */
  private final List<Learner> members;

  private Stack(List<Learner> members) {
    this.members = members;
  }

  /**
   * The default: lasso, ridge, stepwise, forest and boosting, less those that the data's size rules
   * out.
   */
  public static Stack automatic() {
    return new Stack(List.of());
  }

  public static Stack of(Learner... members) {
    Require.atLeast("The number of a stack's members", members.length, 1);
    return new Stack(List.of(members));
  }

  @Internal
  @Override
  public Set<Trait> traits() {
    return members.isEmpty() ? Set.of(Trait.CHEAP, Trait.MINDS_TINY_ARMS) : Set.of();
  }

  @Internal
  @Override
  public @Nullable LinearLearner linearForm() {
    return members.isEmpty() ? Lasso.joint() : null;
  }

  @Override
  public String name() {
    return members.isEmpty() ? "auto" : "stack";
  }

  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    List<String> notes = new ArrayList<>();
    List<Learner> learners = members.isEmpty() ? affordable(experiment, notes) : members;
    List<Predictions> predictions = new ArrayList<>();
    for (int m = 0; m < learners.size(); m++) {
      Learner learner = learners.get(m);
      Context stage = context.stage(m, learners.size());
      Supplier<Predictions> work = () -> Predictions.from(learner, experiment, folds, stage);
      predictions.add(
          learner.usesFolds()
              ? work.get()
              : context.once(experiment, learner, Predictions.class, work));
    }
    GroupCentring byBlock = new GroupCentring(experiment.design().blockOfRow());
    double[][][] centred =
        predictions.stream()
            .map(
                member ->
                    Arrays.stream(member.byArm()).map(byBlock::centre).toArray(double[][]::new))
            .toArray(double[][][]::new);
    double[] spent = predictions.stream().mapToDouble(Predictions::slopesSpent).toArray();
    StackWeights solver = new StackWeights(experiment, centred, spent);
    double[][] weights = new double[folds.count()][];
    context
        .workers()
        .forWork(10.0 * experiment.rows() * weights.length)
        .forEach(weights.length, fold -> weights[fold] = solver.without(folds, fold));
    double[][] combined = new double[experiment.arms().size()][experiment.rows()];
    for (int m = 0; m < centred.length; m++) {
      for (int arm = 0; arm < combined.length; arm++) {
        for (int i = 0; i < experiment.rows(); i++) {
          combined[arm][i] += weights[folds.foldOf(i)][m] * centred[m][arm][i];
        }
      }
    }
    // The members are centred within blocks, so the folds need not act as blocks, and weights of 0
    // give exactly the difference in means.
    return new Predictions(
            combined, false, describe(experiment, learners, predictions, weights).withNotes(notes))
        .withSlopesSpent(slopesSpent(spent, weights));
  }

  /**
   * Slopes fitted to these rows count as they would alone. At a weight w they take 2 w of that off
   * the variance's estimate, so below a half they count for less.
   */
  private static double slopesSpent(double[] ofMembers, double[][] weights) {
    double sum = 0;
    for (double[] ofFold : weights) {
      for (int m = 0; m < ofFold.length; m++) {
        sum += ofMembers[m] * Math.min(1, 2 * ofFold[m]);
      }
    }
    return sum / weights.length;
  }

  private static List<Learner> affordable(Experiment experiment, List<String> notes) {
    Design design = experiment.design();
    if (design.unitsInSmallestArm() < FEWEST_UNITS_IN_AN_ARM) {
      notes.add(
          "The smallest arm has "
              + design.unitsInSmallestArm()
              + " "
              + design.unitName()
              + "s, too few for adjustment to pay, so there is none.");
      return List.of();
    }
    List<Learner> learners = new ArrayList<>(List.of(Lasso.joint()));
    List<Column.Numeric> columns = experiment.covariates().features().columns();
    boolean tooWide =
        columns.size() > WIDE
            && columns.stream().mapToDouble(column -> column.values().length).sum()
                > MOST_VALUES_IF_WIDE;
    if (tooWide) {
      notes.add(
          "Ridge and stepwise were left out of the default: they would be slow on "
              + columns.size()
              + " columns of this length.");
    } else {
      // Stepwise is there for a signal in very few covariates, which the lasso shrinks too much.
      learners.addAll(List.of(Ridge.joint(), Stepwise.withDefaults()));
    }
    int covariates = experiment.covariates().columns().size();
    if (experiment.rows() < FEWEST_ROWS_FOR_TREES) {
      notes.add(
          "Forest and boosting were left out of the default: "
              + experiment.rows()
              + " rows are too few for them to pay.");
    } else if ((double) experiment.rows() * Math.max(5, covariates) > MOST_VALUES_FOR_TREES) {
      notes.add(
          "Forest and boosting were left out of the default: they would be slow on "
              + experiment.rows()
              + " rows and "
              + covariates
              + " covariates. Name them in a stack to include them.");
    } else {
      learners.addAll(List.of(POOLED_FOREST, Boosting.withDefaults()));
    }
    return learners;
  }

  private static Diagnostics describe(
      Experiment experiment,
      List<Learner> learners,
      List<Predictions> predictions,
      double[][] weights) {
    double[] importance = new double[experiment.covariates().columns().size()];
    Diagnostics all =
        new Diagnostics(
            importance, new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int m = 0; m < learners.size(); m++) {
      double weight = 0;
      for (double[] ofFold : weights) {
        weight += ofFold[m] / weights.length;
      }
      Diagnostics member = predictions.get(m).diagnostics();
      Vectors.add(importance, weight, member.importanceShares(), 0, member.importance().length);
      all.members().add(new Diagnostics.Member(learners.get(m).name(), weight, predictions.get(m)));
      all.curves().addAll(member.curves());
      all.notes().addAll(member.notes());
      all.warnings().addAll(member.warnings());
    }
    return all;
  }
}
