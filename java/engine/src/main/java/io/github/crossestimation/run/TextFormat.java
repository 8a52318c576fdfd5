package io.github.crossestimation.run;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Texts and lists within a stored format. Each begins with its length. */
public final class TextFormat {
  private TextFormat() {}

  public static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static void writeTexts(DataOutputStream out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      writeText(out, text);
    }
  }

  public static String readText(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  public static List<String> readTexts(ByteBuffer in) {
    return readList(in, () -> readText(in));
  }

  public static <T> List<T> readList(ByteBuffer in, Supplier<T> readOne) {
    List<T> items = new ArrayList<>();
    for (int k = in.getInt(); k > 0; k--) {
      items.add(readOne.get());
    }
    return List.copyOf(items);
  }
}
