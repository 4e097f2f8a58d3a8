package org.tblab.kernel.syntax;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.EmptyStatementTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.List;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.support.Internal;

/** The syntax tree of one of a cell's outermost expressions, statements or declarations. */
@Internal
public record ParsedStatement(CellText cell, Span span, Tree tree, JavaFile file, int shift) {
  /** The compiler reads only whole classes, so a cell's statement is tried in each of these. */
  private static final List<String> OPENINGS =
      List.of("class C{Object o=", "class C{void f(){", "class C{");

  /** The trees of these parts of the cell. A part that is not valid Java is left out. */
  public static List<ParsedStatement> parse(CellText cell, List<Span> parts) {
    List<String> sources = new ArrayList<>();
    for (Span part : parts) {
      for (String opening : OPENINGS) {
        sources.add(opening + cell.text(part) + (opening.endsWith("(){") ? "\n;}}" : "\n;}"));
      }
    }
    List<JavaFile> files = JavaFile.parse(sources);
    List<ParsedStatement> statements = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      for (int form = 0; form < OPENINGS.size(); form++) {
        JavaFile file = files.get(i * OPENINGS.size() + form);
        if (file.valid()) {
          int shift = parts.get(i).start() - OPENINGS.get(form).length();
          for (Tree tree : contents(file, form)) {
            if (!(tree instanceof EmptyStatementTree)) {
              statements.add(new ParsedStatement(cell, parts.get(i), tree, file, shift));
            }
          }
          break;
        }
      }
    }
    return statements;
  }

  private static List<? extends Tree> contents(JavaFile file, int form) {
    List<? extends Tree> members = ((ClassTree) file.unit().getTypeDecls().get(0)).getMembers();
    return switch (form) {
      case 0 -> List.of(((VariableTree) members.get(0)).getInitializer());
      case 1 -> ((MethodTree) members.get(0)).getBody().getStatements();
      default -> members;
    };
  }

  /** Where a node of this tree stands in the cell. */
  public Span span(Tree node) {
    int start = Math.max(span.start(), file.start(node) + shift);
    return new Span(start, Math.max(start, Math.min(span.end(), file.end(node) + shift)));
  }

  public String text(Tree node) {
    return cell.text(span(node));
  }
}
