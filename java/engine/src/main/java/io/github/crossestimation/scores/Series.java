package io.github.crossestimation.scores;

/** What a set of arm means is of: one outcome, in one subgroup. Subgroup 0 is the whole trial. */
public record Series(int outcome, int subgroup) {
  public static final Series FIRST = new Series(0, 0);
}
