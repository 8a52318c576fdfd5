package io.github.crossestimation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

/** The module exports the API's packages, and all of the API has doc comments. */
class ApiCommentsTest {
  private static final Path SOURCES = Path.of("src/main/java");
  private static final Path SPARK = Path.of("../spark/src/main/java");

  private final List<String> faults = new ArrayList<>();

  /** The folders of the packages that are not marked as internal. */
  private static List<Path> apiFolders(Path sources) throws IOException {
    List<Path> folders = new ArrayList<>();
    try (Stream<Path> all = Files.walk(sources)) {
      for (Path info : all.filter(file -> file.endsWith("package-info.java")).toList()) {
        if (!Files.readString(info).contains("@Internal")) {
          folders.add(info.getParent());
        }
      }
    }
    return folders;
  }

  @Test
  void theModuleExportsThePackagesThatAreNotInternal() throws IOException {
    byte[] compiled = Files.readAllBytes(Path.of("target/classes/module-info.class"));
    Set<Path> exported =
        ModuleDescriptor.read(ByteBuffer.wrap(compiled)).exports().stream()
            .map(export -> SOURCES.resolve(export.source().replace('.', '/')))
            .collect(Collectors.toSet());
    assertEquals(Set.copyOf(apiFolders(SOURCES)), exported);
  }

  @Test
  void allThatIsPromisedHasAComment() throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path sources : List.of(SOURCES, SPARK)) {
      for (Path folder : apiFolders(sources)) {
        try (Stream<Path> all = Files.list(folder)) {
          all.filter(file -> file.toString().endsWith(".java")).forEach(files::add);
        }
      }
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null, manager, null, null, null, manager.getJavaFileObjectsFromPaths(files));
      for (CompilationUnitTree unit : task.parse()) {
        for (Tree type : unit.getTypeDecls()) {
          check(Trees.instance(task), new TreePath(new TreePath(unit), type), "");
        }
      }
    }
    assertEquals(List.of(), faults);
  }

  private void check(Trees trees, TreePath path, String owner) {
    ModifiersTree modifiers;
    String name;
    if (path.getLeaf() instanceof ClassTree type) {
      modifiers = type.getModifiers();
      name = owner + type.getSimpleName();
    } else if (path.getLeaf() instanceof MethodTree method) {
      modifiers = method.getModifiers();
      name = owner + method.getName();
    } else if (path.getLeaf() instanceof VariableTree field) {
      modifiers = field.getModifiers();
      name = owner + field.getName();
    } else {
      return;
    }
    List<String> marks =
        modifiers.getAnnotations().stream()
            .map(mark -> mark.getAnnotationType().toString())
            .toList();
    if (marks.indexOf("Internal") > 0) {
      faults.add(name + " must have @Internal first, or Javadoc will not hide it");
    }
    boolean isPublic =
        path.getParentPath().getLeaf().getKind() == Tree.Kind.INTERFACE
            ? !modifiers.getFlags().contains(Modifier.PRIVATE)
            : modifiers.getFlags().contains(Modifier.PUBLIC);
    // A method that overrides another inherits its comment.
    if (!isPublic || marks.contains("Internal") || marks.contains("Override")) {
      return;
    }
    String comment = trees.getDocComment(path);
    if (comment == null || comment.isBlank() || comment.strip().startsWith("@")) {
      faults.add(name + " has no comment");
    }
    if (path.getLeaf() instanceof ClassTree type) {
      type.getMembers().forEach(member -> check(trees, new TreePath(path, member), name + "."));
    }
  }
}
