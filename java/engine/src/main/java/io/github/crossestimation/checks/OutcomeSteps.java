package io.github.crossestimation.checks;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows a column's values as the outcome rises, to see whether either is a function of the other.
 */
final class OutcomeSteps {
  /** With this many different values, two columns do not fall into one order by chance. */
  private static final int MANY_VALUES = 14;

  private final Map<Double, Integer> counts = new HashMap<>();
  private final Map<Double, Integer> outcomeCounts = new HashMap<>();
  private boolean equal = true;

  /** The column's range at this outcome, and at the one before. */
  private double outcome = Double.NaN;

  private double least = Double.NaN;
  private double most = Double.NaN;
  private double leastBefore = Double.NaN;
  private double mostBefore = Double.NaN;
  private boolean rising = true;
  private boolean falling = true;
  private boolean variesAtAnOutcome;
  private boolean staysAcrossOutcomes;

  /**
   * Takes one more row, and says whether either column can still be a monotone function of the
   * other.
   */
  boolean add(double value, double at) {
    if (Double.isNaN(value)) {
      return true;
    }
    if (at != outcome) {
      leastBefore = least;
      mostBefore = most;
      least = value;
      most = value;
      outcome = at;
    }
    least = Math.min(least, value);
    most = Math.max(most, value);
    rising &= !(value < mostBefore);
    falling &= !(value > leastBefore);
    variesAtAnOutcome |= least < most;
    staysAcrossOutcomes |= value == leastBefore || value == mostBefore;
    equal &= value == at;
    counts.merge(value, 1, Integer::sum);
    outcomeCounts.merge(at, 1, Integer::sum);
    return (rising || falling) && !(variesAtAnOutcome && staysAcrossOutcomes);
  }

  @Nullable Leak leak() {
    boolean oneToOne = !variesAtAnOutcome && !staysAcrossOutcomes;
    if (equal && (counts.size() > Leak.FEWEST_IN_MINORITY || isBeyondChance(counts))) {
      return Leak.EQUALS_OUTCOME;
    }
    if (oneToOne && (counts.size() >= MANY_VALUES || isBeyondChance(counts))) {
      return Leak.RECODES_OUTCOME;
    }
    return isBeyondChance(counts) && isBeyondChance(outcomeCounts) ? Leak.PREDICTS_OUTCOME : null;
  }

  private static boolean isBeyondChance(Map<Double, Integer> counts) {
    int rows = counts.values().stream().mapToInt(Integer::intValue).sum();
    return Leak.isBeyondChance(
        rows, rows - counts.values().stream().mapToInt(Integer::intValue).max().orElse(0));
  }
}
