package io.github.crossestimation.trial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Columns of the user's data that the analysis does not use, in which a unit or a cluster may be
 * named. Each value stands for itself, so a label may be given as any number. NaN is missing.
 *
 * @param rows the places of the rows that the values are of, which may be a sample of them all
 */
public record OtherColumns(int[] rows, List<String> names, List<double[]> values) {
  public static final OtherColumns NONE = new OtherColumns(new int[0], List.of(), List.of());

  OtherColumns without(String name) {
    int[] kept = IntStream.range(0, names.size()).filter(k -> !names.get(k).equals(name)).toArray();
    return new OtherColumns(
        rows,
        Arrays.stream(kept).mapToObj(names::get).toList(),
        Arrays.stream(kept).mapToObj(values::get).toList());
  }
}
