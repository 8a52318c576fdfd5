package io.github.crossestimation.spark;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.trial.LabelRules;
import io.github.crossestimation.trial.Notes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Finds strings that are probably not labels. A file that is read without a schema gives its
 * numbers as strings, and its missing values as words such as "NA".
 */
final class TextColumns {
  /** Digits in a string are how a user marks codes as categories, so a few draw no warning. */
  private static final int MOST_CODES = 20;

  private static final double SHARE_OF_NUMBERS = 0.8;
  private static final Pattern NUMBER =
      Pattern.compile("[-+<>$]?\\s*[0-9.,' ]*[0-9]\\.?([eE][-+]?[0-9]+)?\\s*%?");

  private TextColumns() {}

  /** A sentence for each string covariate that has many levels, most of which are numbers. */
  static List<String> numbersAsLevels(Selection selection, Map<Integer, List<String>> levels) {
    List<String> sentences = new ArrayList<>();
    for (Selection.Field field : selection.covariates) {
      List<String> own = levels.getOrDefault(field.index(), List.of());
      List<String> numbers =
          own.stream().filter(level -> NUMBER.matcher(level.strip()).matches()).toList();
      if (own.size() > MOST_CODES && numbers.size() >= SHARE_OF_NUMBERS * own.size()) {
        sentences.add(
            "Covariate `"
                + field.name()
                + "` is text that looks like numbers ("
                + Labels.list(numbers.subList(0, 3))
                + "), and each value is a category. Cast it to double if it is a measurement.");
      }
    }
    return sentences;
  }

  /** The arms whose labels are words that exports write for a missing value. */
  static List<String> missingWords(List<String> arms) {
    return arms.stream().filter(arm -> !arm.startsWith("-") && isNoted(arm)).toList();
  }

  /** The engine has the list of such words, and looks for them only among three labels or more. */
  private static boolean isNoted(String label) {
    Notes notes = new Notes();
    LabelRules.noteMissingCodes("", List.of(label, "a", "b"), notes);
    return !notes.notes().isEmpty();
  }

  static String describeMissingWords(String column, List<String> words) {
    return "`"
        + column
        + "` holds "
        + Labels.list(words)
        + ", which was taken as an arm. If it stands for a missing value, make it null.";
  }
}
