package org.tblab.model.sbml;

import static java.util.Map.entry;
import static org.tblab.expr.Algebra.ONE;
import static org.tblab.expr.Algebra.ZERO;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.Op;
import org.tblab.expr.Parser;
import org.tblab.support.Interrupts;

/** Reads MathML as expressions, with the file's own functions written out. */
final class MathMlReader {
  static final Map<String, Form> COMPARISONS =
      Map.of(
          "lt", Form.LESS,
          "leq", Form.AT_MOST,
          "gt", Form.GREATER,
          "geq", Form.AT_LEAST,
          "eq", Form.EQUAL,
          "neq", Form.UNEQUAL);

  /** Functions that call each other can make a short file stand for a vast formula. */
  private static final int MAX_PARTS = 1_000_000;

  /** As SBML Level 3 fixes it. */
  private static final double AVOGADRO = 6.02214179e23;

  private static final Expr TRUE = Form.GREATER.of(ONE, ZERO);
  private static final Expr FALSE = Form.LESS.of(ONE, ZERO);
  private static final Expr NO_VALUE = new Expr.Product(List.of(ZERO, new Expr.Inv(ZERO)));

  private static final Map<String, String> FUNCTIONS_OF_X =
      Map.ofEntries(
          entry("exp", "exp(x)"),
          entry("ln", "log(x)"),
          entry("abs", "abs(x)"),
          entry("sin", "sin(x)"),
          entry("cos", "cos(x)"),
          entry("tan", "sin(x)/cos(x)"),
          entry("sec", "1/cos(x)"),
          entry("csc", "1/sin(x)"),
          entry("cot", "cos(x)/sin(x)"),
          entry("sinh", "(exp(x) - exp(-x))/2"),
          entry("cosh", "(exp(x) + exp(-x))/2"),
          entry("tanh", "tanh(x)"),
          entry("sech", "2/(exp(x) + exp(-x))"),
          entry("csch", "2/(exp(x) - exp(-x))"),
          entry("coth", "1/tanh(x)"),
          entry("arcsinh", "if(x < 0, -1, 1)*log(abs(x) + sqrt(x^2 + 1))"),
          entry("arccosh", "log(x + sqrt(x^2 - 1))"),
          entry("arctanh", "log((1 + x)/(1 - x))/2"),
          entry("arcsech", "log((1 + sqrt(1 - x^2))/x)"),
          entry("arccsch", "if(x < 0, -1, 1)*log(1/abs(x) + sqrt(1/x^2 + 1))"),
          entry("arccoth", "log((x + 1)/(x - 1))/2"));

  /** Model text lacks these, so they are read only of a plain number. */
  private static final Map<String, DoubleUnaryOperator> FUNCTIONS_OF_NUMBERS =
      Map.of(
          "floor", Math::floor,
          "ceiling", Math::ceil,
          "arcsin", Math::asin,
          "arccos", Math::acos,
          "arctan", Math::atan,
          "arcsec", x -> Math.acos(1 / x),
          "arccsc", x -> Math.asin(1 / x),
          "arccot", x -> Math.atan(1 / x));

  private record Extent(long parts, int depth) {}

  private final Map<String, Xml> functions = new HashMap<>();
  private final IdentityHashMap<Expr, Extent> extents = new IdentityHashMap<>();
  private long elementsRead;
  private long partsMade;
  private int depth;

  MathMlReader(List<Xml> definitions) {
    definitions.forEach(definition -> functions.put(definition.get("id"), definition));
  }

  /** The formula in a {@code math} element, given what each id means. */
  Expr number(Xml math, Function<String, Expr> ids) {
    return asNumber(whole(math, ids));
  }

  Expr condition(Xml math, Function<String, Expr> ids) {
    return asCondition(whole(math, ids));
  }

  private Expr whole(Xml math, Function<String, Expr> ids) {
    extents.clear();
    Expr expr = read(math, ids);
    partsMade += extent(expr).parts;
    return expr;
  }

  private Expr read(Xml element, Function<String, Expr> ids) {
    Interrupts.check();
    if (++depth > Xml.MAX_DEPTH) {
      throw Sbml.unsupported(
          "functions that call themselves, or nest more than " + Xml.MAX_DEPTH + " deep");
    }
    Expr expr =
        switch (element.name()) {
          case "math", "semantics", "degree", "logbase", "otherwise" ->
              read(parts(element, 1).get(0), ids);
          case "ci" -> ids.apply(element.text());
          case "cn" -> literal(element);
          case "csymbol" -> symbol(element);
          case "true" -> TRUE;
          case "false" -> FALSE;
          case "pi" -> Algebra.number(Math.PI);
          case "exponentiale" -> Algebra.call(Op.EXP, ONE);
          case "piecewise" -> piecewise(element.content(), ids);
          case "apply" -> apply(element.content(), ids);
          default -> throw Sbml.unsupported("the MathML `" + element.name() + "`");
        };
    depth--;
    Extent extent = extent(expr);
    if (Math.max(++elementsRead, partsMade + extent.parts) > MAX_PARTS) {
      throw Sbml.unsupported("formulas of more than a million parts, with functions written out");
    }
    if (extent.depth > Parser.MAX_DEPTH) {
      throw Sbml.unsupported("a formula nested more than " + Parser.MAX_DEPTH + " deep");
    }
    return expr;
  }

  private Extent extent(Expr expr) {
    Extent extent = extents.get(expr);
    if (extent == null) {
      extent = new Extent(1, 1);
      for (Expr child : expr.children()) {
        Extent inner = extent(child);
        extent = new Extent(extent.parts + inner.parts, Math.max(extent.depth, inner.depth + 1));
      }
      extents.put(expr, extent);
    }
    return extent;
  }

  private static List<Xml> parts(Xml element, int count) {
    return counted(element.name(), element.content(), count);
  }

  private static <T> List<T> counted(String name, List<T> parts, int count) {
    if (parts.size() != count) {
      throw Sbml.invalid("`%s` has %d parts, and takes %d".formatted(name, parts.size(), count));
    }
    return parts;
  }

  private static Expr literal(Xml cn) {
    if (!cn.get("base").matches("|10")) {
      throw Sbml.unsupported("a number in base " + cn.get("base"));
    }
    String[] parts = cn.text().split("\\s+", 2);
    return switch (parts.length == 2 ? cn.get("type") : "") {
      case "rational" -> Algebra.divide(decimal(parts[0]), decimal(parts[1]));
      case "e-notation" -> decimal(parts[0] + "e" + parts[1]);
      default -> decimal(cn.text());
    };
  }

  static Expr decimal(String text) {
    if (!text.matches("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?|-?INF|NaN")) {
      throw Sbml.invalid("`" + text + "` is not a number");
    }
    return finite(Double.parseDouble(text.replace("INF", "Infinity")), text);
  }

  static Expr finite(double value, String what) {
    if (!Double.isFinite(value)) {
      throw Sbml.unsupported("a value that is not finite (`" + what + "`)");
    }
    return Algebra.number(value);
  }

  private static Expr symbol(Xml csymbol) {
    String name = csymbol.get("definitionURL").replace("http://www.sbml.org/sbml/symbols/", "");
    return switch (name) {
      case "time" -> new Expr.Sym(Expr.TIME);
      case "avogadro" -> Algebra.number(AVOGADRO);
      default -> throw Sbml.unsupported("the function `" + name + "`");
    };
  }

  private Expr piecewise(List<Xml> pieces, Function<String, Expr> ids) {
    if (pieces.size() > Parser.MAX_DEPTH) {
      throw Sbml.unsupported("a `piecewise` of more than " + Parser.MAX_DEPTH + " pieces");
    }
    Expr rest = NO_VALUE;
    for (Xml piece : pieces) {
      rest = piece.name().equals("otherwise") ? asNumber(read(piece, ids)) : rest;
    }
    for (int i = pieces.size() - 1; i >= 0; i--) {
      if (!pieces.get(i).name().equals("otherwise")) {
        List<Xml> piece = parts(pieces.get(i), 2);
        rest =
            Form.IF.of(
                asCondition(read(piece.get(1), ids)), asNumber(read(piece.get(0), ids)), rest);
      }
    }
    return rest;
  }

  private Expr apply(List<Xml> parts, Function<String, Expr> ids) {
    if (parts.isEmpty()) {
      throw Sbml.invalid("an `apply` is empty");
    }
    Xml head = parts.get(0);
    if (head.name().equals("csymbol")) {
      throw Sbml.invalid("`" + symbol(head).text() + "` is not a function");
    }
    List<Expr> arguments = new ArrayList<>();
    for (Xml part : parts.subList(1, parts.size())) {
      arguments.add(read(part, ids));
    }
    List<Expr> conditions = arguments.stream().map(MathMlReader::asCondition).toList();
    return switch (head.name()) {
      case "ci" -> call(head.text(), arguments);
      case "and" -> joined(Form.AND, conditions);
      case "or" -> joined(Form.OR, conditions);
      case "not" -> Form.NOT.of(counted("not", conditions, 1).get(0));
      case "implies" ->
          Form.OR.of(Form.NOT.of(counted("implies", conditions, 2).get(0)), conditions.get(1));
      case "xor" -> exclusive(conditions);
      default -> arithmetic(head.name(), arguments.stream().map(MathMlReader::asNumber).toList());
    };
  }

  private Expr call(String name, List<Expr> arguments) {
    Xml definition = functions.get(name);
    if (definition == null) {
      throw Sbml.invalid("the function `" + name + "` is not defined");
    }
    if (definition.child("annotation").flatMap(note -> note.child("distribution")).isPresent()) {
      throw Sbml.unsupported("a random distribution (`" + name + "`)");
    }
    List<Xml> lambda =
        definition
            .child("math")
            .map(math -> math.child("semantics").orElse(math))
            .flatMap(math -> math.child("lambda"))
            .map(Xml::content)
            .filter(parts -> !parts.isEmpty())
            .orElseThrow(() -> Sbml.unsupported("a function with no formula (`" + name + "`)"));
    Map<String, Expr> bound = new HashMap<>();
    counted(name, arguments, lambda.size() - 1);
    for (int i = 0; i < arguments.size(); i++) {
      bound.put(parts(lambda.get(i), 1).get(0).text(), arguments.get(i));
    }
    return read(
        lambda.get(arguments.size()),
        id -> {
          if (!bound.containsKey(id)) {
            throw Sbml.invalid("`%s` is not an argument of the function `%s`".formatted(id, name));
          }
          return bound.get(id);
        });
  }

  private static Expr arithmetic(String name, List<Expr> x) {
    Form comparison = COMPARISONS.get(name);
    if (comparison != null) {
      return joined(
          Form.AND,
          IntStream.range(1, x.size())
              .mapToObj(i -> comparison.of(x.get(i - 1), x.get(i)))
              .toList());
    }
    return switch (name) {
      case "plus" -> Algebra.sum(x);
      case "times" -> Algebra.product(x);
      case "minus" ->
          x.size() == 1
              ? Algebra.negate(x.get(0))
              : Algebra.sum(counted(name, x, 2).get(0), Algebra.negate(x.get(1)));
      case "divide" -> Algebra.divide(counted(name, x, 2).get(0), x.get(1));
      case "power" -> Algebra.power(counted(name, x, 2).get(0), x.get(1));
      case "min", "max" -> extreme(name.equals("min") ? Op.MIN : Op.MAX, x);
      case "root" ->
          x.size() == 1 || (x.size() == 2 && x.get(0).equals(Algebra.number(2)))
              ? Algebra.call(Op.SQRT, x.get(x.size() - 1))
              : Algebra.power(counted(name, x, 2).get(1), Algebra.divide(ONE, x.get(0)));
      case "log" ->
          x.size() == 1
              ? arithmetic(name, List.of(Algebra.number(10), x.get(0)))
              : Algebra.divide(
                  Algebra.call(Op.LOG, counted(name, x, 2).get(1)), Algebra.call(Op.LOG, x.get(0)));
      default -> function(name, x);
    };
  }

  private static Expr extreme(Op op, List<Expr> x) {
    int half = x.size() / 2;
    return half == 0
        ? counted(op.label(), x, 1).get(0)
        : Algebra.call(op, extreme(op, x.subList(0, half)), extreme(op, x.subList(half, x.size())));
  }

  private static Expr function(String name, List<Expr> arguments) {
    String formula = FUNCTIONS_OF_X.get(name);
    if (formula == null && !FUNCTIONS_OF_NUMBERS.containsKey(name)) {
      throw Sbml.unsupported("the function `" + name + "`");
    }
    Expr x = counted(name, arguments, 1).get(0);
    if (formula != null) {
      return Parser.expression(formula).expr().replace(unused -> x);
    }
    if (!x.names().isEmpty()) {
      throw Sbml.unsupported("the function `" + name + "` of a variable");
    }
    DoubleUnaryOperator function = Objects.requireNonNull(FUNCTIONS_OF_NUMBERS.get(name));
    return finite(function.applyAsDouble(x.evaluate(unused -> 0)), name);
  }

  private static Expr joined(Form join, List<Expr> conditions) {
    return switch (conditions.size()) {
      case 0 -> join == Form.AND ? TRUE : FALSE;
      case 1 -> conditions.get(0);
      default -> new Expr.Piecewise(join, conditions);
    };
  }

  /** Whether an odd number of them hold. */
  private static Expr exclusive(List<Expr> conditions) {
    List<Expr> signs =
        conditions.stream().map(one -> Form.IF.of(one, Algebra.number(-1), ONE)).toList();
    return Form.LESS.of(Algebra.product(signs), ZERO);
  }

  private static boolean isCondition(Expr expr) {
    return expr instanceof Expr.Piecewise piecewise && piecewise.form().isCondition();
  }

  private static Expr asNumber(Expr expr) {
    return isCondition(expr) ? Form.IF.of(expr, ONE, ZERO) : expr;
  }

  private static Expr asCondition(Expr expr) {
    return isCondition(expr) ? expr : Form.UNEQUAL.of(expr, ZERO);
  }
}
