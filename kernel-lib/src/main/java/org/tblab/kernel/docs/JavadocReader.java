package org.tblab.kernel.docs;

import static java.util.stream.Collectors.joining;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import org.tblab.kernel.syntax.JavaFile;

/** Reads the promised methods of one class from its source. */
final class JavadocReader {
  private static final Pattern HEADING = Pattern.compile("(?m)^  // (.+)$");
  private static final Pattern EXAMPLE = Pattern.compile("(?s)<pre>\\s*\\{@code(.*?)\\}\\s*</pre>");
  private static final List<String> OF_EVERY_OBJECT =
      List.of("toString", "equals", "hashCode", "paint");

  private final String source;
  private final JavaFile file;

  JavadocReader(String source) {
    this.source = source;
    this.file = JavaFile.parse(List.of(source)).get(0);
  }

  /**
   * The entries of the class with this name, such as {@code Model.Builder}. An overload with no
   * example of its own joins the entry before it. With {@code headings}, a line comment between
   * methods starts a section.
   */
  List<DocEntry> entries(String className, boolean headings) {
    TreePath type = new TreePath(file.unit());
    List<? extends Tree> members = file.unit().getTypeDecls();
    for (String name : className.split("\\.", -1)) {
      for (Tree member : members) {
        if (member instanceof ClassTree inner && inner.getSimpleName().contentEquals(name)) {
          type = new TreePath(type, inner);
          members = inner.getMembers();
        }
      }
    }
    boolean allPublic = type.getLeaf().getKind() == Tree.Kind.INTERFACE;
    List<DocEntry> entries = new ArrayList<>();
    for (Tree member : members) {
      if (member instanceof MethodTree method && isPromised(method, allPublic)) {
        String section = headings ? heading(method) : className;
        add(entries, entry(section, new TreePath(type, method)));
      }
    }
    return entries;
  }

  private static boolean isPromised(MethodTree method, boolean allPublic) {
    var flags = method.getModifiers().getFlags();
    return (allPublic ? !flags.contains(Modifier.PRIVATE) : flags.contains(Modifier.PUBLIC))
        && method.getReturnType() != null
        && !OF_EVERY_OBJECT.contains(method.getName().toString())
        && method.getModifiers().getAnnotations().stream()
            .noneMatch(mark -> mark.getAnnotationType().toString().equals("Internal"));
  }

  private static void add(List<DocEntry> entries, DocEntry next) {
    for (int i = entries.size() - 1; i >= 0 && next.example().isEmpty(); i--) {
      DocEntry old = entries.get(i);
      if (old.name().equals(next.name())) {
        boolean repeats = old.prose(true).contains(next.prose(true));
        entries.set(
            i,
            new DocEntry(
                old.section(),
                old.name(),
                Stream.concat(old.signatures().stream(), next.signatures().stream()).toList(),
                old.summary(),
                repeats ? old.more() : (old.more() + " " + next.prose(true)).strip(),
                old.example()));
        return;
      }
    }
    entries.add(next);
  }

  private DocEntry entry(String section, TreePath path) {
    MethodTree method = (MethodTree) path.getLeaf();
    String doc = Objects.requireNonNullElse(file.trees().getDocComment(path), "");
    Matcher example = EXAMPLE.matcher(doc);
    String code = example.find() ? example.group(1).stripIndent().strip() : "";
    String[] prose = plain(example.replaceAll("")).split("(?<=\\.) ", 2);
    String signature =
        method.getParameters().stream()
            .map(parameter -> source.substring(file.start(parameter), file.end(parameter)))
            .collect(joining(", ", method.getName() + "(", ") → " + method.getReturnType()));
    return new DocEntry(
        section,
        method.getName().toString(),
        List.of(signature.replaceAll("@\\w+ | → void", "")),
        prose[0],
        prose.length > 1 ? prose[1] : "",
        code);
  }

  private String heading(MethodTree method) {
    return HEADING
        .matcher(source)
        .region(0, file.start(method))
        .results()
        .reduce((earlier, later) -> later)
        .map(found -> found.group(1))
        .orElse("");
  }

  private static String plain(String javadoc) {
    return javadoc
        .replaceAll("(?m)^\\s*@param (\\w+)", "`$1`:")
        .replaceAll("(?m)^\\s*@(?:return|throws)", "")
        .replaceAll("</?(?:p|i|b|em|ul|ol|li)>", "")
        .replaceAll("\\s+", " ")
        .replaceAll("\\{@(?:code|link) #?((?:[^{}]|\\{[^{}]*\\})*)\\}", "`$1`")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .strip();
  }
}
