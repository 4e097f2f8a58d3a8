package org.tblab.kernel;

import java.util.List;
import java.util.Objects;
import javax.lang.model.SourceVersion;
import jdk.jshell.Snippet;
import org.jspecify.annotations.Nullable;
import org.tblab.kernel.advice.FailedVariables;
import org.tblab.kernel.advice.Traps;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.model.Model;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;

/** What TB Lab adds to a Java kernel: imports, displays, progress and {@code %%model}. */
@Internal
public final class Notebook {
  private static volatile @Nullable Notebook current;
  private static volatile @Nullable Model parsed;

  final LazyImports imports;
  final NotebookScope scope;
  final FailedVariables failed;
  final CellFeedback feedback;
  private final KernelHost host;

  private Notebook(KernelHost host) {
    this.host = host;
    this.imports = new LazyImports(host);
    this.scope = new NotebookScope(host.shell());
    this.failed = new FailedVariables(scope.shell());
    this.feedback = new CellFeedback(host);
  }

  /** Extends the running kernel, once. Without a kernel it does nothing. */
  public static void load() {
    if (current == null) {
      IJavaHost.find().or(JJavaHost::find).ifPresent(host -> extend(host).joinStockKernel());
    }
  }

  /** The model of the running {@code %%model} cell, for the snippet that declares its variable. */
  public static Model parsed() {
    return Objects.requireNonNull(parsed);
  }

  /** Shows the value in the running cell, or prints it if there is no kernel. */
  static void show(Displayable value) {
    Notebook notebook = current;
    if (notebook == null) {
      System.out.println(value);
    } else {
      notebook.feedback.show(CellOutput.of(value));
    }
  }

  static Notebook extend(KernelHost host) {
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    Notebook notebook = new Notebook(host);
    CellOutput.TYPES.forEach(host::addRenderer);
    host.addCellMagic("model", notebook::modelMagic);
    Feedback.listen(notebook.feedback);
    host.eval("import static org.tblab.Lab.*;");
    current = notebook;
    return notebook;
  }

  /**
   * A stock kernel does not show its cells, so traps are looked for in each statement it has run.
   */
  private void joinStockKernel() {
    imports.all();
    scope
        .shell()
        .onSnippetEvent(
            event -> {
              if (event.causeSnippet() == null && event.status() == Snippet.Status.VALID) {
                // JShell may have added the semicolon, which would make a shown value seem unused.
                CellText code = new CellText(event.snippet().source().replaceFirst(";\\s*$", ""));
                failed.readBy(code).forEach(warning -> feedback.advise(warning.text()));
                Traps traps = traps(code, true);
                traps.values().forEach(feedback::advise);
                traps.unused().forEach(feedback::advise);
              }
            });
  }

  Traps traps(CellText code, boolean fragment) {
    try {
      return Traps.in(code, scope, fragment);
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      // Code that cannot be examined, such as a class whose library is absent, must still run.
      return new Traps(List.of(), List.of());
    }
  }

  void declare(String name, Model model) {
    parsed = model;
    // By way of a cast, where a variable named `org` cannot hide the package.
    host.eval("org.tblab.model.Model " + name + " = ((org.tblab.kernel.Notebook) null).parsed();");
  }

  private void modelMagic(List<String> arguments, String text) {
    try {
      String name = variable(arguments);
      Model model = Model.parse("\n" + text); // So that lines have the editor's numbers.
      declare(name, model);
      show(model);
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      failed.keepWithNotice(firstName(String.join(" ", arguments)), message);
      throw new ModelError(message);
    }
  }

  /** The variable that a failed {@code %%model} was meant for, whatever else its line holds. */
  static String firstName(String arguments) {
    return arguments.replaceAll("(?Us)^\\W*(\\w*).*", "$1");
  }

  static String variable(List<String> arguments) {
    if (arguments.size() != 1) {
      throw new IllegalArgumentException(
          "%%model takes one name, for the variable that will hold the model, as in `%%model m`."
              + " The model starts on the next line.");
    }
    String name = arguments.get(0);
    if (SourceVersion.isKeyword(name)) {
      throw new IllegalArgumentException(
          "`" + name + "` is a reserved word in Java. Choose another name, as in `%%model m`.");
    }
    if (!SourceVersion.isIdentifier(name)) {
      throw new IllegalArgumentException(
          "`"
              + name
              + "` cannot name a Java variable. Start with a letter, and use only letters, digits"
              + " and underscores, as in `%%model sir_2`.");
    }
    return name;
  }

  /** A stock kernel wraps a magic's exceptions in a long trace, but lets an Error through. */
  private static final class ModelError extends Error {
    private static final long serialVersionUID = 1;

    ModelError(String message) {
      super(message, null, false, false);
    }
  }
}
