package io.github.crossestimation.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.run.Internal;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What is public and not marked internal is promised for good, so it changes only on purpose. The
 * test is here because this module sees both its own classes and the engine's.
 */
class PublicApiTest {
  private static final Path LIST = Path.of("../engine/src/test/resources/public-api.txt");

  private static boolean isPromised(AnnotatedElement element, int modifiers) {
    return Modifier.isPublic(modifiers) && !element.isAnnotationPresent(Internal.class);
  }

  private static boolean isPromised(Class<?> type) {
    return isPromised(type, type.getModifiers())
        && !type.getPackage().isAnnotationPresent(Internal.class)
        && (type.getEnclosingClass() == null || isPromised(type.getEnclosingClass()));
  }

  private Set<String> promisedIn(Path classes) throws IOException, ClassNotFoundException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(classes)) {
      files =
          all.filter(
                  file -> file.toString().endsWith(".class") && !file.endsWith("module-info.class"))
              .toList();
    }
    Set<String> found = new TreeSet<>();
    for (Path file : files) {
      String name =
          classes
              .relativize(file)
              .toString()
              .replace(File.separatorChar, '.')
              .replace(".class", "");
      Class<?> type = Class.forName(name, false, getClass().getClassLoader());
      if (isPromised(type)) {
        Stream.<Executable>concat(
                Arrays.stream(type.getDeclaredMethods()),
                Arrays.stream(type.getDeclaredConstructors()))
            .filter(
                member ->
                    isPromised(member, member.getModifiers())
                        && !List.of("equals", "hashCode", "toString", "values", "valueOf")
                            .contains(member.getName()))
            .forEach(member -> found.add(shortened(member.toGenericString())));
        Arrays.stream(type.getFields())
            .filter(field -> isPromised(field, field.getModifiers()))
            .forEach(field -> found.add(shortened(field.toGenericString())));
      }
    }
    return found;
  }

  @Test
  void thePublicApiIsTheListedOne() throws IOException, ClassNotFoundException {
    Set<String> found = promisedIn(Path.of("../engine/target/classes"));
    found.addAll(promisedIn(Path.of("target/classes")));
    Files.write(Path.of("target/public-api.txt"), found);
    assertEquals(
        new TreeSet<>(Files.readAllLines(LIST)),
        found,
        "To add to the API, copy target/public-api.txt over the list.");
  }

  private static String shortened(String signature) {
    return signature.replaceAll(
        "public |io\\.github\\.crossestimation\\.|java\\.(lang|util)\\.", "");
  }
}
