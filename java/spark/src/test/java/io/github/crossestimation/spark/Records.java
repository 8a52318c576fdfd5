package io.github.crossestimation.spark;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Compares results field by field, since their own text is a rounded table. */
final class Records {
  private Records() {}

  /** Every field of some lists and records with all its digits, which a printed result rounds. */
  private static String inFull(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Records::inFull).toList().toString();
    }
    if (!(value instanceof Record)) {
      return String.valueOf(value);
    }
    return Arrays.stream(value.getClass().getRecordComponents())
        .map(
            field ->
                field.getName()
                    + "="
                    + inFull(assertDoesNotThrow(() -> field.getAccessor().invoke(value))))
        .toList()
        .toString();
  }

  /** Equal in every field of the records' text, and their numbers to 1e-9. */
  static void assertSameFields(Object expected, Object found) {
    String number = "-?[0-9]+\\.[0-9]+(E-?[0-9]+)?";
    assertEquals(inFull(expected).replaceAll(number, "#"), inFull(found).replaceAll(number, "#"));
    Function<Object, double[]> numbersIn =
        value ->
            Pattern.compile(number)
                .matcher(inFull(value))
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group()))
                .toArray();
    double[] wanted = numbersIn.apply(expected);
    double[] got = numbersIn.apply(found);
    for (int k = 0; k < wanted.length; k++) {
      assertEquals(wanted[k], got[k], 1e-9 * Math.max(1, Math.abs(wanted[k])));
    }
  }
}
