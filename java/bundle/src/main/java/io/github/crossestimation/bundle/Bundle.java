package io.github.crossestimation.bundle;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.commons.math3.special.Erf;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/**
 * Writes the R package's one jar: the classes that R can reach, of the engine and of its libraries.
 */
public final class Bundle {
  private static final String ENGINE = "io/github/crossestimation/";
  private static final List<String> BUNDLED =
      List.of(ENGINE, "org/apache/commons/math3/", "org/jblas/");
  private static final List<String> ENTRY_POINTS =
      List.of(ENGINE + "bridge/Session", ENGINE + "bridge/EngineLoader");

  /** Fixed, so that equal sources give an equal jar. */
  private static final LocalDateTime TIME = LocalDateTime.of(2026, 1, 1, 0, 0);

  private Bundle() {}

  public static void main(String[] arguments) throws IOException, URISyntaxException {
    Map<String, byte[]> files = new TreeMap<>();
    classFiles().forEach((name, bytes) -> files.put(name + ".class", bytes));
    try (ZipFile math =
        new ZipFile(
            new File(Erf.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      for (String licence : List.of("META-INF/LICENSE.txt", "META-INF/NOTICE.txt")) {
        files.put(licence, math.getInputStream(math.getEntry(licence)).readAllBytes());
      }
    }
    try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(Path.of(arguments[0])))) {
      jar.setLevel(9);
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(TIME);
        jar.putNextEntry(entry);
        jar.write(file.getValue());
      }
    }
  }

  static Map<String, byte[]> classFiles() {
    return Lambdas.toClasses(reachable(), ENGINE);
  }

  private static Map<String, ClassNode> reachable() {
    Map<String, ClassNode> classes = new TreeMap<>();
    Deque<String> wanted = new ArrayDeque<>(ENTRY_POINTS);
    Remapper noting =
        new Remapper() {
          @Override
          public String map(String name) {
            wanted.add(name);
            return name;
          }
        };
    while (!wanted.isEmpty()) {
      String name = wanted.remove();
      if (!classes.containsKey(name) && BUNDLED.stream().anyMatch(name::startsWith)) {
        ClassNode node = new ClassNode();
        new ClassReader(read(name + ".class")).accept(new ClassRemapper(node, noting), 0);
        node.methods.forEach(method -> method.localVariables = null);
        classes.put(name, node);
      }
    }
    return classes;
  }

  static byte[] read(String resource) {
    try (InputStream in = Bundle.class.getResourceAsStream("/" + resource)) {
      return Objects.requireNonNull(in, resource).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
