package io.github.crossestimation.bridge;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Loads the R package's jar, where no other package's older jars can stand in for its classes. It
 * is quicker than the usual loader, and unpacks jblas's library into R's temporary folder.
 */
public final class EngineLoader extends ClassLoader {
  /** The only one that the R package holds. */
  public static final String NATIVE_LIBRARY = "lib/static/Linux/amd64/sse3/libjblas.so";

  static {
    registerAsParallelCapable();
  }

  private final ZipFile jar;
  private final File temporaryFolder;

  public EngineLoader(String jar, String temporaryFolder) throws IOException {
    super(getPlatformClassLoader());
    this.jar = new ZipFile(jar);
    this.temporaryFolder = new File(temporaryFolder);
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
    if (!System.getProperty("os.name", "").equals("Linux")
        || !System.getProperty("os.arch", "").equals("amd64")) {
      throw new IllegalStateException("the R package holds it only for Linux on x86-64");
    }
    try (InputStream in = jar.getInputStream(jar.getEntry(NATIVE_LIBRARY))) {
      Path file =
          Files.createTempDirectory(temporaryFolder.toPath(), "jblas").resolve("libjblas.so");
      Files.copy(in, file);
      return file.toAbsolutePath().toString();
    } catch (IOException e) {
      throw new IllegalStateException("it could not be unpacked: " + e, e);
    }
  }
}
