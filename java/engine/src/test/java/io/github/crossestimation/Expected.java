package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Findings;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.function.Executable;

/**
 * The values that one R script in the test resources' folder {@code expected} has stored. They come
 * from peers and from plain formulas, and never from this engine. {@code make expected} rewrites
 * them.
 */
public final class Expected {
  private final StoredTable table;
  private final double tolerance;

  private Expected(StoredTable table, double tolerance) {
    this.table = table;
    this.tolerance = tolerance;
  }

  /** The values of the script of this name, to be met within 1e-9. */
  public static Expected from(String script) {
    return new Expected(StoredTable.read(script), 1e-9);
  }

  /** A copy with another tolerance, which is relative to one plus the value's size. */
  public Expected within(double other) {
    return new Expected(table, other);
  }

  /** The designs for which a topic has values. */
  public List<String> designs(String topic) {
    return StoredTrial.designs().stream()
        .filter(design -> table.lineNames().contains(topic + "/" + design))
        .toList();
  }

  public double[] values(String name) {
    return table.line(name).stream().mapToDouble(Double::parseDouble).toArray();
  }

  public void check(String name, double... found) {
    double[] values = values(name);
    Supplier<String> both =
        () -> name + "\nexpected " + Arrays.toString(values) + "\nfound " + Arrays.toString(found);
    assertEquals(values.length, found.length, both);
    for (int k = 0; k < values.length; k++) {
      double slack = Double.isFinite(values[k]) ? tolerance * (1 + Math.abs(values[k])) : 0;
      assertEquals(values[k], found[k], slack, both);
    }
  }

  public void check(String name, DoubleStream found) {
    check(name, found.toArray());
  }

  /** Checks the {@link #figures} of each effect in turn. */
  public void check(String name, List<Effect> effects) {
    check(name, effects.stream().flatMapToDouble(effect -> Arrays.stream(figures(effect))));
  }

  public void check(String name, EffectTable effects) {
    check(name, effects.rows().stream().map(EffectTable.Row::effect).toList());
  }

  public void check(String name, Findings findings) {
    check(name, findings.effects());
  }

  public void checkMatrix(String name, List<List<Double>> matrix) {
    check(name, matrix.stream().flatMap(List::stream).mapToDouble(Double::doubleValue));
  }

  /**
   * Checks an outcome's effects in a design: unadjusted, and then adjusted by {@link
   * StoredTrial#LINE}.
   */
  public void checkDesign(
      String topic, StoredTrial trial, CrossEstimation estimator, Outcome outcome) {
    Study study = trial.study().withOutcome(outcome);
    check(topic + "/" + trial.design(), estimator.analyse(study));
    check(topic + "/" + trial.design() + "/adjusted", trial.adjusting(estimator).analyse(study));
  }

  /** An effect's estimate, standard error, statistic, degrees of freedom, p-value and limits. */
  public static double[] figures(Effect effect) {
    return new double[] {
      effect.estimate(),
      effect.standardError(),
      effect.statistic(),
      effect.degreesOfFreedom(),
      effect.pValue(),
      effect.low(),
      effect.high()
    };
  }

  public static void assertRefused(String words, Executable call) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, call).getMessage());
    assertTrue(message.contains(words), message);
  }

  public static void assertSays(String words, List<String> messages) {
    assertTrue(messages.stream().anyMatch(message -> message.contains(words)), messages::toString);
  }
}
