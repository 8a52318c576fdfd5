package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.PlainArrays;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/** Named flat arrays: the arguments of a call from R, or its result. */
final class Fields {
  /** Unpacking a longer field would take R longer than a call for it. */
  private static final int LONGEST_PACKED = 4096;

  private final Map<String, Object> values = new LinkedHashMap<>();

  void put(String name, Object array) {
    values.put(name, array);
  }

  void put(String name, double value) {
    values.put(name, new double[] {value});
  }

  void putText(String name, String value) {
    values.put(name, new String[] {value});
  }

  void putTexts(String name, List<String> texts) {
    values.put(name, texts.toArray(new String[0]));
  }

  /** Puts the notes and the warnings that R is to signal, in its own words. */
  void putRemarks(List<String> notes, List<String> warnings) {
    if (!notes.isEmpty()) {
      putTexts("notes", Wording.inR(notes));
    }
    if (!warnings.isEmpty()) {
      putTexts("warnings", Wording.inR(warnings));
    }
  }

  <T> void putEach(String name, List<T> items, ToDoubleFunction<T> value) {
    values.put(name, items.stream().mapToDouble(value).toArray());
  }

  /** Puts a matrix row after row. */
  void putMatrix(String name, List<List<Double>> rows) {
    values.put(
        name, rows.stream().flatMap(List::stream).mapToDouble(Double::doubleValue).toArray());
  }

  double[][] square(String name) {
    double[] all = numbers(name);
    double[][] rows = new double[(int) Math.round(Math.sqrt(all.length))][];
    Arrays.setAll(rows, k -> Arrays.copyOfRange(all, k * rows.length, (k + 1) * rows.length));
    return rows;
  }

  void clear() {
    values.clear();
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  /**
   * Each name after a letter, one to a line. The letter is its JNI element type, or S for text, and
   * is in lower case for a field that is among the {@link #packed} ones.
   */
  String typedNames() {
    StringJoiner names = new StringJoiner("\n");
    for (Map.Entry<String, Object> field : values.entrySet()) {
      Object value = field.getValue();
      char type =
          value instanceof double[]
              ? 'D'
              : value instanceof int[] ? 'I' : value instanceof byte[] ? 'B' : 'S';
      names.add((isPacked(value) ? Character.toLowerCase(type) : type) + field.getKey());
    }
    return names.toString();
  }

  /** The short fields of numbers in one array: each one's length, and then its values. */
  double[] packed() {
    List<double[]> pieces = new ArrayList<>();
    for (Object value : values.values()) {
      if (isPacked(value)) {
        pieces.add(new double[] {Array.getLength(value)});
        pieces.add(value instanceof int[] integers ? asNumbers(integers) : (double[]) value);
      }
    }
    return PlainArrays.concatenate(pieces);
  }

  private static boolean isPacked(Object value) {
    return (value instanceof double[] || value instanceof int[])
        && Array.getLength(value) <= LONGEST_PACKED;
  }

  /** R's missing integer is Java's least. */
  private static double[] asNumbers(int[] integers) {
    double[] numbers = new double[integers.length];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = integers[k] == Integer.MIN_VALUE ? Double.NaN : integers[k];
    }
    return numbers;
  }

  double[] numbers(String name) {
    return get(name, double[].class);
  }

  int[] integers(String name) {
    return get(name, int[].class);
  }

  byte[] bytes(String name) {
    return get(name, byte[].class);
  }

  List<String> texts(String name) {
    return values.get(name) instanceof PackedTexts packed
        ? packed
        : List.of(get(name, String[].class));
  }

  double number(String name) {
    return numbers(name)[0];
  }

  int integer(String name) {
    return (int) number(name);
  }

  boolean flag(String name) {
    return number(name) != 0;
  }

  /** Whether R sent this flag as false. */
  boolean isOff(String name) {
    return has(name) && !flag(name);
  }

  String text(String name) {
    return texts(name).get(0);
  }

  /** How R spells a constant. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Codes from 0, with their labels under the same name. */
  Column.Categorical categories(String name) {
    return new Column.Categorical(integers(name), texts(name + ".labels"));
  }

  /** Applies an option only if R sent it, so that its default lives in the engine alone. */
  <T> T optional(T target, String name, BiFunction<T, String, T> apply) {
    return has(name) ? apply.apply(target, name) : target;
  }

  private <T> T get(String name, Class<T> type) {
    return type.cast(Objects.requireNonNull(values.get(name), name));
  }
}
