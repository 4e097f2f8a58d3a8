package org.tblab.kernel.advice;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.JShell;
import jdk.jshell.MethodSnippet;
import jdk.jshell.PersistentSnippet;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.VariableUses;
import org.tblab.support.Internal;

/**
 * Keeps an old value from passing for the one that a failed cell was to give. A variable that the
 * cell declares cannot be read until it is set again. One that it only changes can, since the
 * corrected cell will need it, but with a notice. So can a method that it was to declare anew.
 *
 * <p>Nothing is dropped from JShell, which would then reset to 0 each {@code var} made from it.
 */
@Internal
public final class FailedVariables {
  /** What to say to a cell that reads the variable, and whether to refuse that cell. */
  public record Warning(String text, boolean refuses) {}

  private static final String STALE =
      "`%s` still has its old value, because the cell that changes it failed (%s).";

  private final JShell shell;
  private final Map<String, Warning> warnings = new LinkedHashMap<>();
  private final Map<String, Warning> oldMethods = new LinkedHashMap<>();
  private String running = "";
  private int reached;
  private int lastStart;

  public FailedVariables(JShell shell) {
    this.shell = shell;
    shell.onSnippetEvent(this::note);
  }

  /** Starts to follow a cell, to know how far it gets. */
  public void begin(CellText cell) {
    running = cell.text();
    reached = 0;
    lastStart = 0;
  }

  /** The position in the running cell up to which its statements have succeeded. */
  public int reached() {
    return reached;
  }

  /** The warnings for what this code reads, itself or by way of the notebook's methods. */
  public List<Warning> readBy(CellText cell) {
    List<Warning> found = new ArrayList<>();
    warnings.forEach(
        (name, warning) -> {
          // The corrected cell, such as `m = m.with(…)`, is right to read the old value.
          boolean mends = !warning.refuses && parts(cell, 0).anyMatch(setter(name));
          // Without an old value the compiler decides, since the name may mean something else here.
          if (!mends
              && exists(name)
              && uses(cell, part -> VariableUses.reads(part, name), setter(name))) {
            found.add(warning);
          }
        });
    oldMethods.forEach(
        (name, warning) -> {
          Predicate<CellText> declares = part -> VariableUses.method(part).orElse("").equals(name);
          if (hasMethod(name)
              && uses(cell, declares.negate().and(p -> VariableUses.names(p, name)), declares)) {
            found.add(warning);
          }
        });
    return found;
  }

  /** Why the compiler cannot find this name, if a failed cell was to declare it. */
  Optional<String> whyMissing(String name) {
    return Optional.ofNullable(warnings.get(name)).filter(Warning::refuses).map(Warning::text);
  }

  /** The running cell has failed, with this message. */
  public void cellFailed(CellText cell, String message) {
    VariableUses.set(cell, reached)
        .forEach(
            (name, declared) -> {
              if (declared) {
                withdraw(name, message);
              } else if (exists(name)) {
                warnings.putIfAbsent(name, notice(STALE, name, message));
              }
            });
    String unfinished =
        "`%s` may lack its new value, because the cell that changes it failed (%s).";
    String undefined =
        "`%s` still has its old definition, because the cell that defines it failed (%s).";
    for (CellText part : parts(cell, reached).toList()) {
      shell
          .variables()
          .map(VarSnippet::name)
          .filter(name -> VariableUses.sets(part, name))
          .forEach(name -> warnings.putIfAbsent(name, notice(unfinished, name, message)));
      VariableUses.method(part)
          .filter(this::hasMethod)
          .ifPresent(name -> oldMethods.put(name, notice(undefined, name, message)));
    }
  }

  /** The variable's new value could not be made. */
  public void withdraw(String name, String message) {
    String text =
        "`%s` has no value, because the cell that sets it failed (%s). Correct that cell, and run it again.";
    warnings.put(name, new Warning(text.formatted(name, reason(message)), true));
  }

  /** The same, where no cell can be refused. */
  public void keepWithNotice(String name, String message) {
    warnings.put(name, notice(STALE, name, message));
  }

  private boolean exists(String name) {
    return shell.variables().anyMatch(old -> old.name().equals(name));
  }

  private boolean hasMethod(String name) {
    return shell.methods().anyMatch(old -> old.name().equals(name));
  }

  private static Predicate<CellText> setter(String name) {
    return part -> VariableUses.sets(part, name);
  }

  private static Stream<CellText> parts(CellText cell, int from) {
    return cell.statementsFrom(from).stream().map(part -> new CellText(cell.text(part)));
  }

  /** Whether the cell reads something, itself or through a method, before it renews it. */
  private boolean uses(CellText cell, Predicate<CellText> reads, Predicate<CellText> renews) {
    Set<String> readers = readers(reads);
    for (CellText part : parts(cell, 0).toList()) {
      if (reads.test(part) || readers.stream().anyMatch(r -> VariableUses.names(part, r))) {
        return true;
      }
      if (renews.test(part)) {
        return false;
      }
    }
    return false;
  }

  /** The notebook's methods and classes that read it, directly or through each other. */
  private Set<String> readers(Predicate<CellText> reads) {
    List<DeclarationSnippet> declarations = new ArrayList<>(shell.methods().toList());
    declarations.addAll(shell.types().toList());
    Set<String> readers = new HashSet<>();
    for (boolean grew = true; grew; ) {
      grew = false;
      for (DeclarationSnippet declaration : declarations) {
        CellText source = new CellText(declaration.source());
        if (reads.test(source) || readers.stream().anyMatch(r -> VariableUses.names(source, r))) {
          grew |= readers.add(declaration.name());
        }
      }
    }
    return readers;
  }

  private void note(SnippetEvent event) {
    Snippet snippet = event.snippet();
    if (event.causeSnippet() != null) {
      noteReset(event);
      return;
    }
    boolean succeeded = event.status().isDefined() && event.exception() == null;
    // JShell adds the last semicolon, and gives `int a = 1, b = 2` one event for each variable.
    String source = snippet.source().strip().replaceFirst(";$", "");
    int start = running.indexOf(source, reached);
    if (succeeded && start >= 0 && running.substring(reached, start).matches("[\\s;]*")) {
      lastStart = start;
      reached = start + source.length();
    } else if (!succeeded && start < 0 && running.startsWith(source, lastStart)) {
      reached = lastStart;
    }
    if (succeeded && snippet.kind() == Snippet.Kind.VAR) {
      warnings.remove(((VarSnippet) snippet).name());
    } else if (succeeded && snippet instanceof MethodSnippet method) {
      oldMethods.remove(method.name());
    } else if (succeeded && !(snippet instanceof DeclarationSnippet)) {
      warnings.keySet().removeIf(name -> VariableUses.sets(new CellText(source), name));
    }
  }

  /** JShell empties a {@code var}, without a word, when what it was made from is declared anew. */
  private void noteReset(SnippetEvent event) {
    if (event.snippet() instanceof VarSnippet variable
        && event.causeSnippet() instanceof PersistentSnippet cause
        && event.status().isActive()
        && (event.isSignatureChange() || !event.status().isDefined())) {
      String text =
          "`%s` lost its value when `%s` was declared again. Run the cell that sets `%1$s` again.";
      warnings.putIfAbsent(
          variable.name(), new Warning(text.formatted(variable.name(), cause.name()), true));
    }
  }

  private static Warning notice(String form, String name, String message) {
    return new Warning(form.formatted(name, reason(message)), false);
  }

  /** The message's first sentence, without the reason of a failure before it. */
  private static String reason(String message) {
    Matcher earlier = Pattern.compile("`[^`]+` (?:has no|lost its) value(?! yet)").matcher(message);
    return earlier.find() ? earlier.group() : message.strip().split("\\.(?:\\s|$)|\\R", 2)[0];
  }
}
