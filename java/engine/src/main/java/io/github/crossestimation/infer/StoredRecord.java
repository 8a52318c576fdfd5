package io.github.crossestimation.infer;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.CRC32;

/**
 * The stored form of a record: a mark, a version, its {@link RecordBytes}, and the CRC-32 of all
 * that. A change to any record that it holds needs a new version, with a copy of the old record to
 * read.
 *
 * @param mark four letters of ASCII
 * @param called what messages call the record
 */
record StoredRecord<T extends Record>(Class<T> type, String mark, String called) {
  private static final int VERSION = 1;

  byte[] write(T value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeBytes(mark);
      out.writeInt(VERSION);
      RecordBytes.write(value, type, out);
      out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    } catch (IOException | ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
    return bytes.toByteArray();
  }

  T read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int end = bytes.length - Integer.BYTES;
    if (end < 2 * Integer.BYTES || !mark.chars().allMatch(letter -> in.get() == letter)) {
      throw new IllegalArgumentException("These bytes are not " + called + ".");
    }
    if (in.getInt(end) != checksum(bytes, end)) {
      throw new IllegalArgumentException("These bytes of " + called + " are damaged or cut short.");
    }
    if (in.getInt() != VERSION) {
      throw new IllegalArgumentException(
          "These bytes are from a later version of crossEstimation. Install that version.");
    }
    try {
      return type.cast(Objects.requireNonNull(RecordBytes.read(type, in)));
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 sum = new CRC32();
    sum.update(bytes, 0, length);
    return (int) sum.getValue();
  }
}
