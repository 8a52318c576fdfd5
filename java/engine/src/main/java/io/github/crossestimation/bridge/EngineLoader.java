package io.github.crossestimation.bridge;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Loads the R package's jar, where no other package's older jars can stand in for its classes. It
 * is quicker than the usual loader, and gives jblas the package's own native library.
 */
public final class EngineLoader extends ClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final ZipFile jar;
  private final String library;
  private final String whyNoLibrary;

  /** One of {@code library}, which is a path, and {@code whyNoLibrary} is empty. */
  public EngineLoader(String jar, String library, String whyNoLibrary) throws IOException {
    super(getPlatformClassLoader());
    this.jar = new ZipFile(jar);
    this.library = library;
    this.whyNoLibrary = whyNoLibrary;
  }

  /** A {@link Session} of this loader's. */
  public Object openSession() throws ReflectiveOperationException {
    return loadClass("io.github.crossestimation.bridge.Session").getConstructor().newInstance();
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    ZipEntry entry =
        name.startsWith("java.") ? null : jar.getEntry(name.replace('.', '/') + ".class");
    if (entry == null) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try (InputStream in = jar.getInputStream(entry)) {
        byte[] bytes = in.readNBytes((int) entry.getSize());
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  /**
   * An {@link IllegalStateException}, unlike a linkage error, keeps jblas from looking elsewhere.
   */
  @Override
  protected String findLibrary(String name) {
    if (library.isEmpty()) {
      throw new IllegalStateException(whyNoLibrary);
    }
    return library;
  }
}
