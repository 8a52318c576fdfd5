package io.github.crossestimation.trial;

import io.github.crossestimation.data.Factor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The unit that each row is of.
 *
 * @param name what messages call the ids
 * @param ranks each row's id as its place among the sorted ids, or -1 if it has none
 * @param labels a row's id as text
 */
public record UnitKeys(String name, int[] ranks, IntFunction<String> labels) {
  public static UnitKeys of(String name, long[] ids, BitSet missingRows) {
    long[] sorted = ids.clone();
    Arrays.sort(sorted);
    int[] ranks = new int[ids.length];
    Arrays.setAll(ranks, row -> missingRows.get(row) ? -1 : Arrays.binarySearch(sorted, ids[row]));
    return new UnitKeys(name, ranks, row -> Long.toString(ids[row]));
  }

  /**
   * Ids that all spell whole numbers are in those numbers' order. A null or blank one is missing.
   */
  public static UnitKeys of(String name, @Nullable String[] ids) {
    Factor sorted = Factor.sorted(name, ids);
    if (sorted.levels().stream().allMatch(UnitIds::spellsWholeNumber)) {
      long[] numbers = sorted.levels().stream().mapToLong(Long::parseLong).toArray();
      long[] ofRows =
          Arrays.stream(sorted.codes()).mapToLong(code -> code < 0 ? 0 : numbers[code]).toArray();
      return of(name, ofRows, sorted.missingRows());
    }
    return new UnitKeys(name, sorted.codes(), row -> sorted.levels().get(sorted.codes()[row]));
  }
}
