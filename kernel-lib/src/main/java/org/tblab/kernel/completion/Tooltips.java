package org.tblab.kernel.completion;

import java.util.List;
import org.tblab.kernel.docs.ApiDocs;
import org.tblab.kernel.docs.DocEntry;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.support.Internal;

/** What Shift-Tab is about: a name in the cell, and the library's entries for it, if any. */
@Internal
public record Tooltips(Span name, List<DocEntry> entries) {
  /** The call at the cursor, or else the call whose arguments the cursor is among or just after. */
  public static Tooltips at(CellText cell, int at, NotebookScope scope) {
    Span word = cell.word(at);
    boolean isCode = word.start() < word.end() && !cell.code(word).isBlank();
    if (isCode) {
      boolean called = cell.after(word.end()).startsWith("(");
      boolean variable = !called && scope.variables().contains(cell.text(word));
      List<DocEntry> entries = variable ? List.of() : ApiDocs.LIBRARY.called(scope, cell, word);
      if (called || !entries.isEmpty()) {
        return new Tooltips(word, entries);
      }
    }
    Span call = cell.enclosingCall(at);
    if (call.start() == call.end() && cell.code().startsWith(")", at - 1)) {
      call = cell.enclosingCall(at - 1);
    }
    return call.start() == call.end()
        ? new Tooltips(word, List.of())
        : new Tooltips(call, ApiDocs.LIBRARY.called(scope, cell, call));
  }
}
