package org.tblab.kernel.docs;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.kernel.syntax.ExpressionTypes;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.support.Internal;

/** What the promised classes say of their methods. A class is read when it is first asked for. */
@Internal
public final class ApiDocs {
  public static final ApiDocs LIBRARY = new ApiDocs(name -> resource("/META-INF/tblab/" + name));

  private static final String ROOT = "org.tblab.";

  private final UnaryOperator<String> files;
  private final Map<Class<?>, List<DocEntry>> read = new HashMap<>();

  /** {@code files} gives the text of {@code api.txt} or of a source, such as {@code Lab.java}. */
  public ApiDocs(UnaryOperator<String> files) {
    this.files = files;
  }

  /** The calls that need no class before them, in the order of {@code Lab}. */
  public List<DocEntry> calls() {
    return of(NotebookScope.lab());
  }

  /** The other promised classes. */
  public List<Class<?>> types() {
    return files
        .apply("api.txt")
        .lines()
        .filter(line -> line.startsWith("type "))
        .flatMap(line -> NotebookScope.load(line.substring("type ".length())).stream())
        .filter(type -> !type.equals(NotebookScope.lab()))
        .toList();
  }

  /** The calls, and then the methods that each class declares. */
  public List<DocEntry> all() {
    return Stream.concat(calls().stream(), types().stream().flatMap(type -> of(type).stream()))
        .distinct()
        .toList();
  }

  /** The methods of a class, with those that it inherits from the library. */
  public synchronized List<DocEntry> of(Class<?> type) {
    if (!type.getName().startsWith(ROOT) || type.isAnnotationPresent(Internal.class)) {
      return List.of();
    }
    List<DocEntry> entries = new ArrayList<>(read.computeIfAbsent(type, this::declared));
    if (type.getSuperclass() != null) {
      entries.addAll(of(type.getSuperclass()));
    }
    return entries;
  }

  /** The entries for the call or method that this name in a cell means. */
  public List<DocEntry> called(NotebookScope scope, CellText cell, Span name) {
    String word = cell.text(name);
    Class<?> owner =
        cell.before(name.start()) == '.'
            ? ExpressionTypes.at(scope, cell, cell.receiver(name))
            : scope.methods(word).isEmpty() ? NotebookScope.lab() : null;
    return owner == null
        ? List.of()
        : of(owner).stream().filter(entry -> entry.name().equals(word)).toList();
  }

  /** A class's name as a notebook writes it, such as {@code Model.Builder}. */
  public static String name(Class<?> type) {
    return type.getName().substring(type.getPackageName().length() + 1).replace('$', '.');
  }

  private List<DocEntry> declared(Class<?> type) {
    String path = type.getNestHost().getName().substring(ROOT.length()).replace('.', '/');
    List<String> examples = resource("examples.txt").lines().toList();
    return new JavadocReader(files.apply(path + ".java"))
        .entries(name(type), type.equals(NotebookScope.lab())).stream()
            .map(entry -> withExample(entry, examples))
            .toList();
  }

  private static DocEntry withExample(DocEntry entry, List<String> examples) {
    String key = entry.section() + "." + entry.name() + " ";
    return examples.stream()
        .filter(line -> line.startsWith(key) && entry.example().isEmpty())
        .findFirst()
        .map(line -> line.substring(key.length()).strip())
        .map(
            example ->
                new DocEntry(
                    entry.section(),
                    entry.name(),
                    entry.signatures(),
                    entry.summary(),
                    entry.more(),
                    example))
        .orElse(entry);
  }

  private static String resource(String name) {
    try (InputStream in = ApiDocs.class.getResourceAsStream(name)) {
      return in == null ? "" : new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
