package io.github.crossestimation.trial;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Heap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** What an analysis has to tell its user, each thing once. */
public final class Notes {
  /** What ends a doubt about an interval that dealing the arms again would settle. */
  public static final String HOW_TO_CHECK = " AaTest.run() on the rows shows how often it misses.";

  public static final String CONSTANT_OUTCOME =
      "The outcome is constant, so there is no effect, no variance and no test.";

  private final Set<String> notes;
  private final Set<String> warnings;
  private final String prefix;

  public Notes() {
    this(new LinkedHashSet<>(), new LinkedHashSet<>(), "");
  }

  private Notes(Set<String> notes, Set<String> warnings, String prefix) {
    this.notes = notes;
    this.warnings = warnings;
    this.prefix = prefix;
  }

  /** A view that names a subgroup in each sentence, and files its warnings as notes. */
  public Notes within(String subgroup) {
    return new Notes(notes, notes, "In the subgroup " + subgroup + ": ");
  }

  /** Adds a note, which tells of what was done that was not asked for. */
  public void note(String sentence) {
    notes.add(prefix + sentence);
  }

  /** Adds a warning, which tells of what may make the result less than it seems. */
  public void warn(String sentence) {
    warnings.add(prefix + sentence);
  }

  /** Adds what another has to tell. */
  public void addAll(Notes other) {
    other.notes.forEach(this::note);
    other.warnings.forEach(this::warn);
  }

  /** Runs some work for one outcome. Among several, a refusal says which it is about. */
  public static <T> T naming(List<String> outcomes, int outcome, Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      if (outcomes.size() == 1 || e instanceof Heap.TooSmall) {
        throw e;
      }
      throw about(outcomes.get(outcome), e);
    }
  }

  public static IllegalArgumentException about(String outcome, IllegalArgumentException refusal) {
    return new IllegalArgumentException(
        "For \"" + outcome + "\": " + refusal.getMessage(), refusal);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /**
   * Gathers the outcomes' notes. What is not said of them all is said with the names of those that
   * it is about.
   */
  public static List<String> gather(List<String> outcomes, List<List<String>> said) {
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
