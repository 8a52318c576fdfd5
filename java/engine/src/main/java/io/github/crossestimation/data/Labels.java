package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns labels into codes from 0, and lists labels in messages. */
@Internal
public final class Labels {
  private static final int LISTED = 8;

  private static final char NEXT_LINE = 0x85;

  private Labels() {}

  /** Each value's index among the levels, or -1 for null. */
  public static int[] codes(String name, @Nullable String[] values, List<String> levels) {
    Map<String, Integer> index = new HashMap<>();
    for (String level : levels) {
      if (index.put(level, index.size()) != null) {
        throw new IllegalArgumentException(
            "The levels of `" + name + "` hold \"" + level + "\" twice.");
      }
    }
    int[] codes = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      codes[i] = values[i] == null ? -1 : index.getOrDefault(values[i], -1);
      if (values[i] != null && codes[i] < 0) {
        throw new IllegalArgumentException(
            "`"
                + name
                + "` holds \""
                + values[i]
                + "\", which is not among its levels: "
                + list(levels)
                + ".");
      }
    }
    return codes;
  }

  /** The distinct ids in ascending order, and each row's index among them. */
  public record Coded(int[] distinct, int[] codes) {
    public static Coded of(int[] ids) {
      int[] sorted = ids.clone();
      Arrays.sort(sorted);
      int count = 0;
      for (int id : sorted) {
        if (count == 0 || id != sorted[count - 1]) {
          sorted[count++] = id;
        }
      }
      int[] distinct = Arrays.copyOf(sorted, count);
      int[] codes = new int[ids.length];
      for (int i = 0; i < ids.length; i++) {
        codes[i] = Arrays.binarySearch(distinct, ids[i]);
      }
      return new Coded(distinct, codes);
    }

    List<String> labels() {
      return Arrays.stream(distinct).mapToObj(Integer::toString).toList();
    }
  }

  /** The arms with the control first and the others in their order. */
  public static List<String> controlFirst(List<String> arms, String control) {
    if (!arms.contains(control)) {
      throw new IllegalArgumentException(
          "control is \""
              + control
              + (arms.isEmpty()
                  ? "\", but no row has an arm."
                  : "\", but the arms are " + list(arms) + "."));
    }
    return Stream.concat(Stream.of(control), arms.stream().filter(arm -> !arm.equals(control)))
        .toList();
  }

  private static boolean isSpace(char c) {
    return Character.isSpaceChar(c) || (c >= '\t' && c <= '\r') || c == NEXT_LINE;
  }

  /** Whether a label has nothing but spaces, and so is missing. */
  public static boolean isBlank(String label) {
    for (int k = 0; k < label.length(); k++) {
      if (!isSpace(label.charAt(k))) {
        return false;
      }
    }
    return true;
  }

  /** A text without the spaces around it, of which Java's own strip would leave some kinds. */
  static String stripped(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** A label in lower case and without spaces. A regular expression would slow the first call. */
  private static String plain(String label) {
    StringBuilder kept = null;
    for (int k = label.length() - 1; k >= 0; k--) {
      if (isSpace(label.charAt(k))) {
        kept = (kept == null ? new StringBuilder(label) : kept).deleteCharAt(k);
      }
    }
    return (kept == null ? label : kept.toString()).toLowerCase(Locale.ROOT);
  }

  /** What messages call an outcome, which may have no name. */
  public static String outcome(String name) {
    return name.isEmpty() ? "outcome" : "`" + name + "`";
  }

  /** The first two labels that are one label typed in two ways; empty if there are none. */
  public static List<String> firstTwins(List<String> labels) {
    if (labels.stream().allMatch(label -> plain(label).equals(label))) {
      return List.of(); // A million numbered clusters need no table.
    }
    Map<String, String> seen = new HashMap<>();
    for (String label : labels) {
      String twin = seen.put(plain(label), label);
      if (twin != null) {
        return List.of(twin, label);
      }
    }
    return List.of();
  }

  /** A number as people write it, to four digits or to its last whole one. */
  public static String number(double value) {
    BigDecimal exact = BigDecimal.valueOf(value);
    int digits = Math.max(4, Math.min(15, exact.precision() - exact.scale()));
    BigDecimal rounded = exact.round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 12 ? rounded.toString() : rounded.toPlainString();
  }

  /** The start of a sentence about some arms. */
  public static String armsHave(List<String> arms) {
    return arms.size() == 1 ? "Arm " + list(arms) + " has" : "Arms " + list(arms) + " have";
  }

  public static String list(List<String> labels) {
    String shown =
        labels.stream()
            .limit(LISTED)
            .map(label -> '"' + label + '"')
            .collect(Collectors.joining(", "));
    return labels.size() <= LISTED ? shown : shown + " and " + (labels.size() - LISTED) + " more";
  }
}
