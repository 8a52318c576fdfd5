package io.github.crossestimation.spark;

import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.summary.UnseenRows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What some partitions add up to. It is a value, never a side effect, so a retried task counts
 * once. Bad input travels as a value too, since Spark would retry and wrap an exception.
 *
 * @param dropped the count of rows with no outcome or arm, by arm
 * @param unseen the count of those that lack only their outcomes, by arm and block
 */
record Partial(
    @Nullable TrialMoments moments,
    Map<String, Long> dropped,
    Map<List<String>, Long> unseen,
    @Nullable String refusal)
    implements Serializable {
  static final Partial EMPTY = new Partial(null, Map.of(), Map.of(), null);

  static Partial refusing(IllegalArgumentException cause) {
    return new Partial(null, Map.of(), Map.of(), cause.getMessage());
  }

  /** Spark is given only bytes, which every one of its serializers can carry. */
  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Partial fromBytes(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (Partial) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("A partial summary could not be read.", e);
    }
  }

  Partial merge(Partial other) {
    if (refusal != null || other.refusal != null) {
      return refusal != null ? this : other;
    }
    Map<String, Long> allDropped = new TreeMap<>(dropped);
    other.dropped.forEach((arm, count) -> allDropped.merge(arm, count, Long::sum));
    Map<List<String>, Long> allUnseen = new HashMap<>(unseen);
    other.unseen.forEach((key, count) -> allUnseen.merge(key, count, Long::sum));
    try {
      return new Partial(
          moments == null
              ? other.moments
              : other.moments == null ? moments : moments.merge(other.moments),
          allDropped,
          allUnseen,
          null);
    } catch (IllegalArgumentException e) {
      return refusing(e);
    }
  }

  TrialMoments summary() {
    if (refusal != null) {
      throw new IllegalArgumentException(refusal);
    }
    if (moments == null) {
      throw new IllegalArgumentException(
          "The dataset has no rows with both an outcome and an arm.");
    }
    return new TrialMoments(moments.contents().with(new UnseenRows(unseen, true)));
  }
}
