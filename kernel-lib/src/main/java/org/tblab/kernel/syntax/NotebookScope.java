package org.tblab.kernel.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.ImportSnippet;
import jdk.jshell.JShell;
import jdk.jshell.MethodSnippet;
import jdk.jshell.Snippet;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;

/** The variables, methods and types that the cells run so far have declared or imported. */
@Internal
public record NotebookScope(JShell shell) {
  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          char.class,
          byte.class,
          short.class,
          int.class,
          long.class,
          float.class,
          double.class,
          void.class);

  private static final Pattern COLLECTION = Pattern.compile("[\\w.]*(?:List|Set)<([\\w.]+)>");

  /** The class of the calls. It is found by name, since it depends on this package. */
  public static Class<?> lab() {
    return load("org.tblab.Lab").orElseThrow();
  }

  /** The user's variables, the latest first. */
  public List<String> variables() {
    List<String> names = new ArrayList<>();
    defined().filter(v -> !v.name().startsWith("$")).forEach(v -> names.add(0, v.name()));
    return names;
  }

  public @Nullable Class<?> variableType(String name) {
    return variable(name).map(found -> type(found.typeName())).orElse(null);
  }

  /** The type of the elements of a variable that is a list or a set. */
  @Nullable Class<?> elementType(String name) {
    return variable(name).map(found -> element(found.typeName())).orElse(null);
  }

  /** The class of the elements of a type that is written as {@code List<Integer>}. */
  @Nullable Class<?> element(String written) {
    Matcher collection = COLLECTION.matcher(written);
    return collection.matches() ? type(collection.group(1)) : null;
  }

  /** The present value of an {@code int} or {@code long} variable. */
  @Nullable Long wholeValue(String name) {
    return variable(name)
        .filter(found -> List.of("int", "long").contains(found.typeName()))
        .map(shell::varValue)
        .filter(value -> value.matches("-?\\d+"))
        .map(Long::valueOf)
        .orElse(null);
  }

  public List<MethodSnippet> methods(String name) {
    return shell.methods().filter(method -> method.name().equals(name)).toList();
  }

  /** The class that a type's name means, or null if it is unknown or the notebook's own. */
  public @Nullable Class<?> type(String written) {
    String name = written.replaceAll("<.*>|\\s", "").replace("...", "[]");
    if (name.endsWith("[]")) {
      Class<?> element = type(name.substring(0, name.length() - 2));
      return element == null ? null : element.arrayType();
    }
    for (Class<?> primitive : PRIMITIVES) {
      if (primitive.getName().equals(name)) {
        return primitive;
      }
    }
    if (shell.types().anyMatch(own -> own.name().equals(name))) {
      return null;
    }
    Stream<String> imported =
        Stream.concat(shell.imports().map(ImportSnippet::fullname), Stream.of("java.lang.*"))
            .map(full -> full.replace("*", name))
            .filter(full -> full.endsWith("." + name));
    return Stream.concat(Stream.of(name), imported)
        .flatMap(full -> load(full.replaceAll("(\\b[A-Z]\\w*)\\.", "$1\\$")).stream())
        .findFirst()
        .orElse(null);
  }

  private Optional<VarSnippet> variable(String name) {
    return defined().filter(variable -> variable.name().equals(name)).findFirst();
  }

  private Stream<VarSnippet> defined() {
    return shell.variables().filter(variable -> shell.status(variable) == Snippet.Status.VALID);
  }

  public static Optional<Class<?>> load(String name) {
    try {
      return Optional.of(Class.forName(name, false, NotebookScope.class.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError e) {
      return Optional.empty();
    }
  }
}
