package io.github.crossestimation.bundle;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

class LambdasTest {
  /**
   * Each kind of target, capture and conversion. It lists its results, and then a lambda's class.
   */
  public static final class Sample implements Supplier<List<Object>> {
    private double own = 0.5;

    private static long twice(long value) {
      return 2 * value;
    }

    private double half() {
      return own;
    }

    @Override
    public List<Object> get() {
      long wide = 1L << 40;
      List<Object> results = new ArrayList<>();
      IntToDoubleFunction capturing = k -> wide + own + k;
      IntToLongFunction widening = Sample::twice;
      Function<Integer, Long> boxing = Sample::twice;
      ToLongFunction<String> unbound = String::length;
      DoubleSupplier bound = this::half;
      Function<String, StringBuilder> constructing = StringBuilder::new;
      IntFunction<int[]> ofArray = int[]::new;
      Consumer<Object> discarding = results::add;
      own = 0.25;
      Stream.<Object>of(
              capturing.applyAsDouble(3),
              widening.applyAsLong(Integer.MAX_VALUE),
              boxing.apply(4),
              unbound.applyAsLong("abc"),
              bound.getAsDouble(),
              constructing.apply("ab").reverse().toString(),
              ofArray.apply(7).length,
              capturing.getClass().isHidden())
          .forEach(discarding);
      return results;
    }
  }

  @Test
  void writtenClassesDoWhatTheLambdasDid() throws ReflectiveOperationException {
    Map<String, ClassNode> classes = new TreeMap<>();
    for (Class<?> type : List.of(LambdasTest.class, Sample.class)) {
      ClassNode node = new ClassNode();
      new ClassReader(Bundle.read(type.getName().replace('.', '/') + ".class")).accept(node, 0);
      classes.put(node.name, node);
    }
    Class<?> rewritten =
        new Loader(Lambdas.toClasses(classes, "")).loadClass(Sample.class.getName());
    assertEquals(
        List.of(1099511627779.25, 4294967294L, 8L, 3L, 0.25, "ba", 7, false),
        ((Supplier<?>) rewritten.getConstructor().newInstance()).get());
  }

  /** Listing a class's methods has the JVM verify them. */
  @Test
  void everyBundledClassIsValid() throws ClassNotFoundException {
    Map<String, byte[]> files = Bundle.classFiles();
    assertTrue(files.containsKey("io/github/crossestimation/linalg/JblasKernel"));
    Loader loader = new Loader(files);
    for (String name : files.keySet()) {
      Class<?> type = loader.loadClass(name.replace('/', '.'));
      assertDoesNotThrow(type::getMethods, name);
    }
  }

  private static final class Loader extends ClassLoader {
    private final Map<String, byte[]> files;

    Loader(Map<String, byte[]> files) {
      super(getPlatformClassLoader());
      this.files = files;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      byte[] bytes = files.get(name.replace('.', '/'));
      if (bytes == null) {
        throw new ClassNotFoundException(name);
      }
      return defineClass(name, bytes, 0, bytes.length);
    }
  }
}
