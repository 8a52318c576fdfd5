package io.github.crossestimation.trial;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Rng;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The ids of a chunk's rows, from whose hashes the folds follow.
 *
 * @param name what messages call them
 * @param missingRows the rows that have none
 */
public record UnitIds(String name, long[] hashes, BitSet missingRows, IntFunction<String> labels) {
  private static final Pattern WHOLE_NUMBER = Pattern.compile("0|-?[1-9][0-9]{0,18}");

  public static UnitIds of(String name, long[] ids, BitSet missingRows, long seed) {
    long[] hashes = new long[ids.length];
    Arrays.setAll(hashes, row -> hash(ids[row], seed));
    return new UnitIds(name, hashes, missingRows, row -> Long.toString(ids[row]));
  }

  /** An id that is null or blank is missing. */
  public static UnitIds of(String name, @Nullable String[] ids, long seed) {
    long[] hashes = new long[ids.length];
    BitSet missing = new BitSet();
    for (int row = 0; row < ids.length; row++) {
      String id = ids[row];
      if (id == null || Labels.isBlank(id)) {
        missing.set(row);
      } else {
        hashes[row] = hash(id, seed);
      }
    }
    return new UnitIds(name, hashes, missing, row -> String.valueOf(ids[row]));
  }

  /** The hash of a number, which is part of the stored format. */
  public static long hash(long id, long seed) {
    return Rng.derive(seed, id);
  }

  /** The hash of a text. One that spells a whole number, as "17" does, counts as that number. */
  public static long hash(String id, long seed) {
    if (spellsWholeNumber(id)) {
      return hash(Long.parseLong(id), seed);
    }
    long hash = 0;
    for (byte b : id.getBytes(StandardCharsets.UTF_8)) {
      hash = Rng.derive(hash, b);
    }
    return hash(hash, seed);
  }

  static boolean spellsWholeNumber(String id) {
    return WHOLE_NUMBER.matcher(id).matches()
        && (id.length() < 19 || new BigInteger(id).bitLength() < Long.SIZE);
  }

  /** The fold, from 0, of a unit with this hash. */
  public static int foldOf(long hash, int folds) {
    return (int) Long.remainderUnsigned(hash, folds);
  }

  /** The first id that comes twice among some rows, or an empty text. */
  public String firstRepeated(int[] rows) {
    // The hashes are already well mixed, so an open table needs only their low bits.
    int[] rowAfter = new int[Integer.highestOneBit(Math.min(1 << 28, rows.length) + 1) << 2];
    int mask = rowAfter.length - 1;
    for (int row : rows) {
      int slot = (int) hashes[row] & mask;
      for (; rowAfter[slot] > 0; slot = (slot + 1) & mask) {
        if (hashes[rowAfter[slot] - 1] == hashes[row]) {
          return labels.apply(row);
        }
      }
      rowAfter[slot] = row + 1;
    }
    return "";
  }

  /** What is said of an id that comes twice. */
  public static String describeRepeat(String repeated) {
    return "`id` holds "
        + repeated
        + " more than once. A summary takes every row as randomized on its own; if a unit has"
        + " several rows, combine them first, or the interval will be too short.";
  }
}
