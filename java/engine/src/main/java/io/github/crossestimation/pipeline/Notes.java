package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Labels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What an analysis has to tell its user, each thing once. */
public final class Notes {
  public static final String CONSTANT_OUTCOME =
      "The outcome is constant, so there is no effect, no variance and no test.";

  /** What was done that was not asked for. */
  final Set<String> notes = new LinkedHashSet<>();

  /** What may make the result less than it seems. */
  final Set<String> warnings = new LinkedHashSet<>();

  Notes() {}

  /** Says something of a subgroup, which is never more than a note. */
  void within(Slice subgroup, String sentence) {
    notes.add("In the subgroup " + subgroup.label() + ": " + sentence);
  }

  /**
   * Gathers the outcomes' notes. What is not said of them all is said with the names of those that
   * it is about.
   */
  static List<String> gather(List<String> outcomes, List<List<String>> said) {
    Map<String, List<String>> about = new LinkedHashMap<>();
    for (int k = 0; k < said.size(); k++) {
      for (String sentence : said.get(k)) {
        about.computeIfAbsent(sentence, unused -> new ArrayList<>()).add(outcomes.get(k));
      }
    }
    List<String> gathered = new ArrayList<>();
    about.forEach(
        (sentence, names) ->
            gathered.add(
                names.size() == outcomes.size()
                    ? sentence
                    : "For " + Labels.list(names) + ": " + sentence));
    return gathered;
  }

  public static String tinyArm(Design design, int folds) {
    return "The smallest arm has only "
        + design.unitsInSmallestArm()
        + " "
        + design.unitName()
        + "s, so "
        + (folds < 2 ? "there is no adjustment." : "the adjustment uses " + folds + " folds.");
  }
}
