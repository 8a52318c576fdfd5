package io.github.crossestimation.linalg;

import java.io.File;
import java.lang.reflect.Field;
import org.jblas.util.LibraryLoader;

/**
 * The libraries that jblas unpacks. It removes them in a shutdown hook, which never runs under R.
 */
final class JblasFiles {
  private JblasFiles() {}

  /** A loaded library needs no file. */
  static void remove() {
    try {
      Field folderField = LibraryLoader.class.getDeclaredField("tempDir");
      folderField.setAccessible(true);
      File folder = (File) folderField.get(null);
      File[] files = folder == null ? null : folder.listFiles();
      if (folder == null || files == null) {
        return;
      }
      for (File file : files) {
        file.delete();
      }
      if (folder.delete()) {
        folderField.set(null, new RemovedFolder(folder));
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      // Another version of jblas, or a sealed one: its own hook still cleans up.
    }
  }

  /** Lists as empty, where a missing folder would make jblas's hook print a stack trace. */
  private static final class RemovedFolder extends File {
    private static final long serialVersionUID = 1;

    RemovedFolder(File folder) {
      super(folder.getPath());
    }

    @Override
    public File[] listFiles() {
      return new File[0];
    }
  }
}
