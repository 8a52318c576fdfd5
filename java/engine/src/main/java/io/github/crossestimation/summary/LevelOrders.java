package io.github.crossestimation.summary;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins two chunks' levels in the order that they would have had in the whole data. */
final class LevelOrders {
  private static final Pattern NUMBER =
      Pattern.compile("-?[0-9]+(\\.[0-9]+)?([eE][-+]?[0-9]{1,3})?");

  /** The orders that levels get when nobody declares one. */
  private static final List<Comparator<String>> USUAL =
      List.of(
          LevelOrders::compareAsNumbers, Comparator.naturalOrder(), String.CASE_INSENSITIVE_ORDER);

  private LevelOrders() {}

  static List<String> union(List<String> one, List<String> other) {
    if (Set.copyOf(one).containsAll(other)) {
      return one;
    }
    if (Set.copyOf(other).containsAll(one)) {
      return other;
    }
    Stream<String> all = Stream.concat(one.stream(), other.stream()).distinct();
    for (Comparator<String> order : USUAL) {
      if (isSorted(one, order) && isSorted(other, order)) {
        return all.sorted(order).toList();
      }
    }
    return all.toList();
  }

  private static boolean isSorted(List<String> levels, Comparator<String> order) {
    return IntStream.range(1, levels.size())
        .allMatch(k -> order.compare(levels.get(k - 1), levels.get(k)) <= 0);
  }

  /**
   * Part by part, since a combination of variables has its labels joined by colons. Numbers come
   * first.
   */
  private static int compareAsNumbers(String one, String other) {
    return Arrays.compare(
        one.split(":", -1),
        other.split(":", -1),
        Comparator.<String>comparingDouble(
                part ->
                    NUMBER.matcher(part).matches()
                        ? Double.parseDouble(part)
                        : Double.POSITIVE_INFINITY)
            .thenComparing(Comparator.naturalOrder()));
  }
}
