package io.github.crossestimation.infer;

import io.github.crossestimation.run.TextFormat;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as their fields in order, and reads them back. The declared types say what comes
 * next, so the bytes name no class and can make no other.
 *
 * <p>Numbers are big-endian. A boolean is one byte, and a constant is its name. A text is its
 * length and then UTF-8. A list or an array is its length and then its items. A record begins with
 * the byte 1. A null record is the byte 0, and a null array the length -1.
 */
final class RecordBytes {
  private RecordBytes() {}

  static void write(@Nullable Object value, Type type, DataOutputStream out)
      throws IOException, ReflectiveOperationException {
    if (value == null) {
      if (((Class<?>) type).isRecord()) {
        out.writeBoolean(false);
      } else {
        out.writeInt(-1);
      }
    } else if (value instanceof Double number) {
      out.writeDouble(number);
    } else if (value instanceof Long number) {
      out.writeLong(number);
    } else if (value instanceof Integer number) {
      out.writeInt(number);
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value instanceof String || value instanceof Enum<?>) {
      TextFormat.writeText(
          out, value instanceof Enum<?> constant ? constant.name() : (String) value);
    } else if (value instanceof List<?> list) {
      out.writeInt(list.size());
      for (Object item : list) {
        write(item, itemOf(type), out);
      }
    } else if (value.getClass().isArray()) {
      out.writeInt(Array.getLength(value));
      for (int k = 0; k < Array.getLength(value); k++) {
        write(Array.get(value, k), value.getClass().getComponentType(), out);
      }
    } else {
      out.writeBoolean(true);
      for (RecordComponent field : value.getClass().getRecordComponents()) {
        write(field.getAccessor().invoke(value), field.getGenericType(), out);
      }
    }
  }

  static @Nullable Object read(Type type, ByteBuffer in) throws ReflectiveOperationException {
    if (!(type instanceof Class<?> own)) {
      List<Object> list = new ArrayList<>();
      for (int k = length(in); k > 0; k--) {
        list.add(Objects.requireNonNull(read(itemOf(type), in)));
      }
      return List.copyOf(list);
    }
    if (own == double.class || own == Double.class) {
      return in.getDouble();
    }
    if (own == long.class || own == Long.class) {
      return in.getLong();
    }
    if (own == int.class) {
      return in.getInt();
    }
    if (own == boolean.class) {
      return in.get() != 0;
    }
    if (own == String.class) {
      return TextFormat.readText(in);
    }
    if (own.isEnum()) {
      return own.getField(TextFormat.readText(in)).get(null);
    }
    if (own.isArray()) {
      return readArray(own.getComponentType(), in);
    }
    return in.get() == 0 ? null : readRecord(own, in);
  }

  private static @Nullable Object readArray(Class<?> item, ByteBuffer in)
      throws ReflectiveOperationException {
    int length = length(in);
    if (length < 0) {
      return null;
    }
    Object array = Array.newInstance(item, length);
    for (int k = 0; k < length; k++) {
      Array.set(array, k, read(item, in));
    }
    return array;
  }

  private static Object readRecord(Class<?> type, ByteBuffer in)
      throws ReflectiveOperationException {
    RecordComponent[] fields = type.getRecordComponents();
    @Nullable Object[] values = new Object[fields.length];
    for (int k = 0; k < fields.length; k++) {
      values[k] = read(fields[k].getGenericType(), in);
    }
    return type.getDeclaredConstructor(
            Arrays.stream(fields).map(RecordComponent::getType).toArray(Class<?>[]::new))
        .newInstance(values);
  }

  /** Every item takes a byte at least, so a wrong length cannot fill the heap. */
  private static int length(ByteBuffer in) {
    int length = in.getInt();
    if (length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return length;
  }

  private static Type itemOf(Type list) {
    return ((ParameterizedType) list).getActualTypeArguments()[0];
  }
}
