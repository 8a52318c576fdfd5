package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import java.util.Arrays;

/**
 * For a subset of a trial: the index in the whole trial of each of its rows, units and blocks.
 * Parts that share a unit are correlated through it.
 */
@Internal
public record TrialIndices(int[] rows, int[] units, int[] blocks) {
  /** Numbers some codes anew as they first appear, which is how R numbers those that it sends. */
  record Renumbered(Column.Categorical column, int[] oldCodes) {
    static Renumbered of(Column.Categorical picked) {
      int[] newOfOld = new int[picked.levels().size()];
      int[] oldCodes = new int[newOfOld.length];
      int[] codes = new int[picked.length()];
      int count = 0;
      for (int i = 0; i < codes.length; i++) {
        int old = picked.codes()[i];
        if (old >= 0 && newOfOld[old] == 0) {
          oldCodes[count] = old;
          newOfOld[old] = ++count;
        }
        codes[i] = old < 0 ? -1 : newOfOld[old] - 1;
      }
      int[] used = Arrays.copyOf(oldCodes, count);
      return new Renumbered(
          new Column.Categorical(
              codes, Arrays.stream(used).mapToObj(picked.levels()::get).toList()),
          used);
    }
  }
}
