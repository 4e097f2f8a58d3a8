package org.tblab.kernel.syntax;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.tblab.support.Internal;

/** A source file as the JDK's compiler parses it. Nothing is looked up or compiled. */
@Internal
public record JavaFile(CompilationUnitTree unit, Trees trees, boolean valid) {
  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
  private static final JavaFileManager FILES = COMPILER.getStandardFileManager(null, null, null);

  /** An empty class path, or the compiler would open the whole jar to look for plug-ins. */
  private static final List<String> OPTIONS =
      List.of("-proc:none", "-Xmaxerrs", "1000000", "-classpath", "");

  public static synchronized List<JavaFile> parse(List<String> sources) {
    if (sources.isEmpty()) {
      return List.of();
    }
    List<JavaFileObject> inputs = new ArrayList<>();
    for (String source : sources) {
      URI name = URI.create("string:///C" + inputs.size() + ".java");
      inputs.add(
          new SimpleJavaFileObject(name, JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
              return source;
            }
          });
    }
    Set<URI> faulty = new HashSet<>();
    DiagnosticListener<JavaFileObject> errors =
        found -> {
          if (found.getKind() == Diagnostic.Kind.ERROR && found.getSource() != null) {
            faulty.add(found.getSource().toUri());
          }
        };
    JavacTask task = (JavacTask) COMPILER.getTask(null, FILES, errors, OPTIONS, null, inputs);
    List<JavaFile> files = new ArrayList<>();
    try {
      for (CompilationUnitTree unit : task.parse()) {
        boolean valid = !faulty.contains(unit.getSourceFile().toUri());
        files.add(new JavaFile(unit, Trees.instance(task), valid));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  public int start(Tree node) {
    return (int) trees.getSourcePositions().getStartPosition(unit, node);
  }

  public int end(Tree node) {
    return (int) trees.getSourcePositions().getEndPosition(unit, node);
  }
}
