package io.github.crossestimation.estimand;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * The name of a kind of outcome, and the table of what it is and what it supports.
 *
 * @param label what messages call it, as in "a censored time"
 * @param unsupported for each feature that is refused, what to do instead
 * @param definition what a footnote says of its horizon or its quantile; empty if it has neither
 */
public record Kind(
    String label, Set<Property> properties, Map<Feature, String> unsupported, String definition) {
  /** The reason that only means have bounds under attrition. */
  public static final String BOUNDS_ARE_OF_MEANS =
      "They bound each arm's difference in means from the control.";

  /** What the checks and the learners need to know of a kind. */
  public enum Property {
    /**
     * Its columns mean something only among the rows that they were made from, as ranks do.
     * Learners then predict the first column, and that is rescaled for the others and for
     * subgroups.
     */
    DEPENDS_ON_SAMPLE,
    /**
     * Its columns after the first only carry the error of something that was estimated on the way,
     * and are neither predicted nor modelled.
     */
    CARRIES_NUISANCE,
    /** It is a time to an event, which may be censored. */
    TIME_TO_EVENT,
    /** An arm's value is a ratio of totals, which the number of its rows does not move. */
    RATIO_OF_TOTALS
  }

  /** A kind that supports every feature, as only a plain mean does. */
  static Kind ofMean() {
    return new Kind("a mean", Set.of(), Map.of(), "");
  }

  /** A kind that supports all but the features which are for means alone. */
  public static Kind named(String label) {
    return new Kind(label, Set.of(), Map.of(), "")
        .without(Feature.BOUNDS, BOUNDS_ARE_OF_MEANS)
        .without(Feature.DELTA, "It is added to an outcome whose mean is compared.")
        .without(Feature.PLANTED_EFFECT, "Leave the effect at 0.")
        .without(
            Feature.DROPOUT,
            "It takes one measure at successive visits, and compares their means.");
  }

  /** A kind whose columns depend on the sample, with the features that this rules out. */
  static Kind dependingOnSample(String label) {
    return named(label)
        .with(Property.DEPENDS_ON_SAMPLE)
        .without(Feature.COMPLIERS, "Give the assignment alone, for its effect.")
        .without(
            Feature.FIXED_MODEL,
            "It does not predict on that scale. Give its predictions as a covariate.");
  }

  Kind with(Property property) {
    Set<Property> more = EnumSet.of(property);
    more.addAll(properties);
    return new Kind(label, more, unsupported, definition);
  }

  Kind without(Feature feature, String advice) {
    Map<Feature, String> more = new HashMap<>(unsupported);
    more.put(feature, advice);
    return new Kind(label, properties, more, definition);
  }

  Kind defined(String words) {
    return new Kind(label, properties, unsupported, words);
  }

  public boolean is(Property property) {
    return properties.contains(property);
  }

  public boolean dependsOnSample() {
    return is(Property.DEPENDS_ON_SAMPLE);
  }

  public boolean supports(Feature feature) {
    return !unsupported.containsKey(feature);
  }

  /** Refuses a feature that this kind does not support, by name. */
  public void require(Feature feature) {
    String advice = unsupported.get(feature);
    if (advice != null) {
      throw feature.refusedFor(label, advice);
    }
  }
}
