package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/** Named flat arrays: the arguments of a call from R, or its result. */
final class Fields {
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

  <T> void putEach(String name, List<T> items, ToDoubleFunction<T> value) {
    values.put(name, items.stream().mapToDouble(value).toArray());
  }

  /** Row after row. */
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

  /** Each name, after a letter for its JNI element type, or S for text, or N for one number. */
  String[] typedNames() {
    List<String> names = new ArrayList<>();
    for (Map.Entry<String, Object> field : values.entrySet()) {
      Object value = field.getValue();
      String type =
          value instanceof double[] numbers
              ? numbers.length == 1 ? "N" : "D"
              : value instanceof int[] ? "I" : value instanceof byte[] ? "B" : "S";
      names.add(type + field.getKey());
    }
    return names.toArray(new String[0]);
  }

  /** The fields that are one number each, in their order. */
  double[] singleNumbers() {
    double[] singles = new double[values.size()];
    int count = 0;
    for (Object value : values.values()) {
      if (value instanceof double[] numbers && numbers.length == 1) {
        singles[count++] = numbers[0];
      }
    }
    return Arrays.copyOf(singles, count);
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
