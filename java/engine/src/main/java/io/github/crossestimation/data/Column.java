package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;

/** One covariate. Never changed once made. */
@Internal
public sealed interface Column {
  int length();

  /** A row's number, or its category's code; NaN if it is missing. */
  default double valueAt(int row) {
    if (this instanceof Categorical categorical) {
      return categorical.codes()[row] < 0 ? Double.NaN : categorical.codes()[row];
    }
    return ((Numeric) this).get(row);
  }

  /** A copy with some of the rows, in any order. They may repeat. */
  Column pick(int[] picked);

  /** A column of numbers, with NaN for a missing value. */
  sealed interface Numeric extends Column {
    /**
     * The values held in memory: all of a dense column's, the non-zero ones of a sparse column's.
     */
    double[] values();

    double get(int row);

    /** Every value; for a dense column, its own array. */
    double[] toArray();

    /** This column with other stored values. */
    Numeric withValues(double[] values);
  }

  /** Every row's value. */
  record Dense(double[] values) implements Numeric {
    @Override
    public int length() {
      return values.length;
    }

    @Override
    public Column pick(int[] picked) {
      return new Dense(PlainArrays.pick(values, picked));
    }

    @Override
    public double get(int row) {
      return values[row];
    }

    @Override
    public double[] toArray() {
      return values;
    }

    @Override
    public Numeric withValues(double[] other) {
      return new Dense(other);
    }
  }

  /** The non-zero values, by ascending row. */
  record Sparse(int length, int[] rows, double[] values) implements Numeric {
    @Override
    public double get(int row) {
      int found = Arrays.binarySearch(rows, row);
      return found >= 0 ? values[found] : 0;
    }

    @Override
    public double[] toArray() {
      double[] all = new double[length];
      for (int k = 0; k < rows.length; k++) {
        all[rows[k]] = values[k];
      }
      return all;
    }

    @Override
    public Numeric withValues(double[] other) {
      return new Sparse(length, rows, other);
    }

    @Override
    public Column pick(int[] picked) {
      return pick(Groups.of(picked, length));
    }

    /** The same copy, given the new places of each row, which many columns can share. */
    Column pick(Groups places) {
      LongStream.Builder moves = LongStream.builder();
      for (int k = 0; k < rows.length; k++) {
        for (int at = places.starts()[rows[k]]; at < places.starts()[rows[k] + 1]; at++) {
          moves.add((long) places.order()[at] << Integer.SIZE | k);
        }
      }
      long[] sorted = moves.build().sorted().toArray();
      return new Sparse(
          places.order().length,
          Arrays.stream(sorted).mapToInt(move -> (int) (move >> Integer.SIZE)).toArray(),
          Arrays.stream(sorted).mapToDouble(move -> values[(int) move]).toArray());
    }

    /** The position of the first stored value at or after a row. */
    public int firstFrom(int row) {
      int found = Arrays.binarySearch(rows, row);
      return found >= 0 ? found : -found - 1;
    }
  }

  /** Each row's index among the levels, or -1 where it is missing. */
  record Categorical(int[] codes, List<String> levels) implements Column {
    @Override
    public int length() {
      return codes.length;
    }

    @Override
    public Categorical pick(int[] picked) {
      return new Categorical(PlainArrays.pick(codes, picked), levels);
    }

    /** The levels that some row has, in their order. */
    public List<String> usedLevels() {
      BitSet used = new BitSet();
      for (int code : codes) {
        used.set(code + 1);
      }
      return used.stream()
          .filter(place -> place > 0)
          .mapToObj(place -> levels.get(place - 1))
          .toList();
    }
  }
}
