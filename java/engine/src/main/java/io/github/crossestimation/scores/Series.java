package io.github.crossestimation.scores;

/** What a set of arm means is of: one outcome, in one subgroup. Subgroup 0 is the whole trial. */
public record Series(int outcome, int subgroup) {
  public static final Series FIRST = new Series(0, 0);

  // A record's own versions of these two take a fresh JVM tens of milliseconds to link.
  @Override
  public boolean equals(Object other) {
    return other instanceof Series series
        && outcome == series.outcome
        && subgroup == series.subgroup;
  }

  @Override
  public int hashCode() {
    return 31 * outcome + subgroup;
  }
}
