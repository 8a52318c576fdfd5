package io.github.crossestimation.spark;

import io.github.crossestimation.data.TrialMoments;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * What some partitions add up to. It is a value, never a side effect, so a retried task counts
 * once. Bad input travels as a value too, since Spark would retry and wrap an exception.
 */
record Partial(@Nullable TrialMoments moments, @Nullable String refusal) implements Serializable {
  static final Partial EMPTY = new Partial(null, null);

  static Partial refusing(IllegalArgumentException cause) {
    return new Partial(null, cause.getMessage());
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
    if (moments == null || other.moments == null) {
      return moments == null ? other : this;
    }
    try {
      return new Partial(moments.merge(other.moments), null);
    } catch (IllegalArgumentException e) {
      return refusing(e);
    }
  }

  TrialMoments summary() {
    if (refusal != null) {
      throw new IllegalArgumentException(refusal);
    }
    if (moments == null || moments.arms().isEmpty()) {
      throw new IllegalArgumentException(
          "The dataset has no rows with both an outcome and an arm.");
    }
    return moments;
  }
}
