package io.github.crossestimation.trial;

import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The rules about the labels of arms, blocks, clusters and subgroups, in rows and in summaries. */
public final class LabelRules {
  /** The texts that exports write for a missing value, in lower case. */
  private static final Set<String> MISSING_WORDS =
      Set.of("", "na", "n/a", "#n/a", "#na", "<na>", ".", "null", "#null!", "nan");

  private static final int LONGEST_MISSING_WORD = 12;

  private LabelRules() {}

  /** Refuses labels that cannot be a trial's arms. */
  public static void requireArms(List<String> arms, long rows) {
    if (arms.size() < 2) {
      throw new IllegalArgumentException(
          "The treatment has a single arm, "
              + Labels.list(arms)
              + ", but an effect needs at least two.");
    }
    if (arms.size() > 2 && 2L * arms.size() > rows) {
      throw new IllegalArgumentException(
          "The treatment takes "
              + arms.size()
              + " different values in "
              + rows
              + " rows. It must name each row's arm; check that it is the right column.");
    }
    if (arms.size() > Limits.ARMS) {
      throw new IllegalArgumentException(
          "The treatment takes "
              + arms.size()
              + " different values, but there can be at most "
              + Limits.ARMS
              + " arms. Check that it is the right column.");
    }
  }

  static void requireOneSpelling(Factor factor) {
    requireOneSpelling("`" + factor.name() + "`", factor.levels());
  }

  /** Refuses labels that differ only in case or spaces, which are nearly always one label. */
  public static void requireOneSpelling(String called, List<String> labels) {
    List<String> twins = Labels.firstTwins(labels);
    if (!twins.isEmpty()) {
      throw new IllegalArgumentException(
          describeTwins(called, twins)
              + " Spell each label in one way, or number them if they really are different.");
    }
  }

  /** Whether a label is one of the words that exports write for a missing value. */
  public static boolean mayMeanMissing(String label) {
    return label.length() <= LONGEST_MISSING_WORD
        && (label.isEmpty() || !Character.isDigit(label.charAt(0)))
        && MISSING_WORDS.contains(label.strip().toLowerCase(Locale.ROOT));
  }

  static String describeTwins(String called, List<String> twins) {
    return called + " has labels that differ only in case or spaces: " + Labels.list(twins) + ".";
  }

  /**
   * Tells of a label that may stand for a missing value: a word such as "NA", or the only negative
   * number. It is not dropped, since it may be meant, and of two labels both must be.
   */
  public static void noteMissingCodes(String called, List<String> labels, Notes notes) {
    List<String> words = new ArrayList<>();
    List<String> negative = new ArrayList<>();
    for (String label : labels.size() > 2 ? labels : List.<String>of()) {
      if (label.length() > 1 && label.charAt(0) == '-' && Character.isDigit(label.charAt(1))) {
        negative.add(label);
      } else if (mayMeanMissing(label)) {
        words.add(label);
      }
    }
    words.addAll(negative.size() == 1 ? negative : List.of());
    if (!words.isEmpty()) {
      notes.note(
          called
              + " holds "
              + Labels.list(words)
              + ", which was taken as a label like any other. If it stands for a missing value,"
              + " leave those rows out.");
    }
  }
}
