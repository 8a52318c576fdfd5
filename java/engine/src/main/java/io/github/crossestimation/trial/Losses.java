package io.github.crossestimation.trial;

import io.github.crossestimation.data.Labels;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rows that count for no outcome, or for only some results, and the sentences that say so.
 *
 * @param byOutcome for each outcome and arm, the units that lack it but have another
 * @param bySubgroups for each variable of subgroups, the units that lack it
 * @param worthModelling the outcomes that so many rows lack that a model of them is advised
 */
public record Losses(
    DroppedRows dropped,
    Map<String, Map<String, Long>> byOutcome,
    Map<String, Long> bySubgroups,
    Set<String> worthModelling) {
  private static final int ARMS_LISTED = 8;
  private static final String ADVICE =
      " If covariates tell who is missing, withMissingModelled() allows for that.";

  static long total(Map<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  /** A copy that also counts some rows that were dropped earlier. */
  Losses plus(DroppedRows earlier) {
    return new Losses(earlier.plus(dropped), byOutcome, bySubgroups, worthModelling);
  }

  /** The sentence about the rows that count for nothing; empty if there are none. */
  public String ofDropped() {
    return dropped.units() == 0
        ? ""
        : "Dropped "
            + count(dropped.units())
            + " with a missing "
            + String.join(" or ", dropped.lacking())
            + ": "
            + byArm(dropped.byArm())
            + ".";
  }

  public void tell(Notes notes) {
    if (dropped.units() > 0) {
      boolean advised = !byOutcome.keySet().containsAll(worthModelling);
      notes.note(ofDropped() + (advised ? ADVICE : ""));
    }
    byOutcome.forEach(
        (outcome, byArm) ->
            notes.note(
                Labels.outcome(outcome)
                    + " is missing in "
                    + count(total(byArm))
                    + ", kept for the other outcomes: "
                    + byArm(byArm)
                    + "."
                    + (worthModelling.contains(outcome) ? ADVICE : "")));
    bySubgroups.forEach(
        (variable, units) ->
            notes.note(
                "`"
                    + variable
                    + "` is missing in "
                    + count(units)
                    + ", which count only in the overall effect."));
  }

  private String count(long units) {
    return units + (dropped.counted() ? " unit" : " row") + (units == 1 ? "" : "s");
  }

  private static String byArm(Map<String, Long> counts) {
    Stream<String> inArms =
        counts.keySet().stream()
            .filter(arm -> !arm.isEmpty())
            .sorted()
            .limit(ARMS_LISTED)
            .map(arm -> counts.get(arm) + " in arm \"" + arm + "\"");
    Stream<String> inNone = Stream.ofNullable(counts.get("")).map(units -> units + " with no arm");
    return Stream.concat(inArms, inNone).collect(Collectors.joining(", "));
  }
}
