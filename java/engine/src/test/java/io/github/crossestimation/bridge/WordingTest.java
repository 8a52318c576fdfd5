package io.github.crossestimation.bridge;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The engine's messages name Java's methods, and the bridge has R's word for each. */
class WordingTest {
  private static final Pattern TEXT = Pattern.compile("\"((?:\\\\.|[^\"\\\\\\n])*+)\"");
  private static final Pattern OF_JAVA =
      Pattern.compile("\\b(with[A-Z]\\w*|[A-Z]\\w+\\.\\w+)\\(\\)|[A-Z][a-z]\\w+\\.[A-Z_]{3,}");
  private static final Pattern OF_R =
      Pattern.compile("[a-z]+_[a-z]+\\(|\\bin R\\b|cbind| ~ |`[a-z.]+ = ");

  /**
   * Every text outside the bridge that can reach R, which makes no table, with its pieces joined.
   */
  private static List<String> messages() throws IOException {
    List<String> messages = new ArrayList<>();
    try (Stream<Path> all = Files.walk(Path.of("src/main/java"))) {
      for (Path file :
          all.filter(Files::isRegularFile)
              .filter(own -> !own.endsWith("bridge/" + own.getFileName()))
              .filter(own -> !own.endsWith("TableColumn.java"))
              .toList()) {
        Matcher texts =
            TEXT.matcher(Files.readString(file).replaceAll("(?s)/\\*.*?\\*/|\"\\s*\\+ \"", ""));
        while (texts.find()) {
          messages.add(texts.group(1));
        }
      }
    }
    return messages;
  }

  @Test
  void noMessageSpeaksOfRAndNoneReachesRInJavasWords() throws IOException {
    List<String> messages = messages();
    for (String message : messages) {
      assertFalse(OF_R.matcher(message).find(), message);
      assertFalse(OF_JAVA.matcher(Wording.inR(message)).find(), message);
    }
    for (String[] phrase : Wording.PHRASES) {
      assertTrue(messages.stream().anyMatch(message -> message.contains(phrase[0])), phrase[0]);
    }
  }
}
