package io.github.crossestimation.bridge;

import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.RandomAccess;

/**
 * Texts as R sends them: UTF-8, each ended by a zero byte. They are decoded only when asked for, as
 * most labels never are.
 */
final class PackedTexts extends AbstractList<String> implements RandomAccess {
  /** Two bytes of padding keep rJava from sending a scalar. */
  private static final int PADDING = 2;

  private final byte[] bytes;
  private final int[] starts;

  PackedTexts(byte[] bytes) {
    this.bytes = bytes;
    int count = 0;
    for (int at = PADDING; at < bytes.length; at++) {
      count += bytes[at] == 0 ? 1 : 0;
    }
    starts = new int[count + 1];
    starts[0] = PADDING;
    for (int at = PADDING, next = 1; at < bytes.length; at++) {
      if (bytes[at] == 0) {
        starts[next++] = at + 1;
      }
    }
  }

  @Override
  public String get(int index) {
    return new String(
        bytes, starts[index], starts[index + 1] - starts[index] - 1, StandardCharsets.UTF_8);
  }

  @Override
  public int size() {
    return starts.length - 1;
  }
}
