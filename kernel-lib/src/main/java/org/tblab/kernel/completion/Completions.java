package org.tblab.kernel.completion;

import java.io.File;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.SourceCodeAnalysis.Suggestion;
import org.tblab.expr.Parser;
import org.tblab.kernel.docs.ApiDocs;
import org.tblab.kernel.docs.DocEntry;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.kernel.syntax.ExpressionTypes;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.kernel.syntax.NotebookValues;
import org.tblab.model.StatementParser;
import org.tblab.support.Internal;
import org.tblab.support.Names;

/** What Tab offers, best first, in place of the text from {@code start} to the cursor. */
@Internal
public record Completions(List<String> matches, int start) {
  private static final Pattern NAME = Pattern.compile("(?U)(?<![\\w.\\\\])\\p{L}[\\w\\p{No}]*");

  private static final List<String> LINE_WORDS = StatementParser.firstWords();
  private static final List<String> INNER_WORDS =
      Stream.concat(
              Parser.functions().stream().map(name -> name + "("),
              StatementParser.innerWords().stream())
          .toList();

  /** In a {@code %%model} cell: its own names, and the words of model text. */
  public static Completions inModel(String text, int at) {
    CellText cell = new CellText(text);
    Span word = cell.word(at);
    String others = text.substring(0, word.start()) + text.substring(word.end());
    String body =
        others.replaceAll(
            "(?m)#.*|^\\s*(?:%%model|model|time) .*|\\bd(?=\\w+ */ *dt)|/ *dt\\b", "");
    List<String> names =
        NAME.matcher(body)
            .results()
            .map(MatchResult::group)
            .filter(name -> !LINE_WORDS.contains(name) && !INNER_WORDS.contains(name + "("))
            .toList();
    boolean startsLine = text.substring(cell.line(at).start(), word.start()).isBlank();
    Stream<String> offered =
        Stream.concat(names.stream(), (startsLine ? LINE_WORDS : INNER_WORDS).stream());
    return matching(offered, text, word.start(), at);
  }

  public static Completions inJava(String text, int at, NotebookValues values) {
    CellText cell = new CellText(text.substring(0, at));
    Span word = cell.word(at);
    if (cell.text().matches("\\s*%%?\\w*")) {
      return matching(Stream.of("%%model"), text, text.indexOf('%'), at);
    }
    if (!cell.endsInString()) {
      return matching(inCode(cell, word, values.scope()), text, word.start(), at);
    }
    if (cell.text(cell.enclosingCall(at)).equals("help")) {
      return matching(ApiDocs.LIBRARY.all().stream().map(DocEntry::name), text, word.start(), at);
    }
    int quoted = cell.code().lastIndexOf('"') + 1;
    if (cell.text(cell.enclosingCall(at)).matches("read[A-Z]\\w*")
        && cell.before(quoted - 1) == '(') {
      return files(text.substring(quoted, at), quoted);
    }
    List<String> names =
        values.holders(cell).stream().flatMap(holder -> values.names(holder).stream()).toList();
    // A column's name may have spaces, and an expression has several names.
    Completions whole = matching(names.stream(), text, quoted, at);
    return whole.matches.isEmpty() ? matching(names.stream(), text, word.start(), at) : whole;
  }

  /** The files and folders whose path starts with what is typed. */
  private static Completions files(String typed, int start) {
    String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
    File[] found = new File(folder.isEmpty() ? "." : folder).listFiles(file -> !file.isHidden());
    return new Completions(
        Stream.ofNullable(found)
            .flatMap(Arrays::stream)
            .map(file -> folder + file.getName() + (file.isDirectory() ? "/" : ""))
            .filter(path -> path.startsWith(typed))
            .sorted()
            .toList(),
        start);
  }

  private static Stream<String> inCode(CellText cell, Span word, NotebookScope scope) {
    boolean member = cell.before(word.start()) == '.';
    Class<?> owner =
        member ? ExpressionTypes.at(scope, cell, cell.receiver(word)) : NotebookScope.lab();
    List<String> offered = new ArrayList<>(member ? List.of() : scope.variables());
    List<String> hidden = new ArrayList<>();
    if (owner != null) {
      for (DocEntry entry : ApiDocs.LIBRARY.of(owner)) {
        boolean bare = entry.signatures().stream().allMatch(form -> form.contains("()"));
        offered.add(entry.name() + (bare ? "()" : "("));
      }
      Arrays.stream(owner.getMethods())
          .filter(method -> method.isAnnotationPresent(Internal.class))
          .map(Method::getName)
          .forEach(hidden::add);
    }
    List<String> ofJava =
        scope
            .shell()
            .sourceCodeAnalysis()
            .completionSuggestions(cell.text(), word.end(), new int[1])
            .stream()
            .sorted(Comparator.comparing(suggestion -> !suggestion.matchesType()))
            .map(Suggestion::continuation)
            .filter(name -> !name.startsWith("$") && !hidden.contains(name.replaceAll("[()]", "")))
            .toList();
    if (member && !ofJava.isEmpty()) {
      offered.retainAll(ofJava); // JShell knows which are static.
    }
    List<String> types = ApiDocs.LIBRARY.types().stream().map(ApiDocs::name).toList();
    ofJava.stream().filter(types::contains).forEach(offered::add);
    ofJava.stream().filter(name -> !isInternalType(name, scope)).forEach(offered::add);
    return offered.stream();
  }

  private static boolean isInternalType(String name, NotebookScope scope) {
    Class<?> type = name.matches("[A-Z]\\w*") ? scope.type(name) : null;
    return type != null && type.isAnnotationPresent(Internal.class);
  }

  /** Those that start with what is typed, in any spelling: {@code be} finds β. */
  private static Completions matching(Stream<String> offered, String text, int start, int at) {
    String typed = Names.key(text.substring(start, at));
    return new Completions(
        offered.filter(name -> Names.key(name).startsWith(typed)).distinct().toList(), start);
  }
}
