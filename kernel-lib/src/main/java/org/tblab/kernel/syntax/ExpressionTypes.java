package org.tblab.kernel.syntax;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import jdk.jshell.MethodSnippet;
import org.jspecify.annotations.Nullable;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.kernel.syntax.Overloads.Overload;
import org.tblab.support.Internal;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** The types of expressions, and the values of whole numbers, at one place in a cell. */
@Internal
public final class ExpressionTypes {
  private record Local(@Nullable Class<?> type, @Nullable Class<?> element, @Nullable Long value) {}

  private static final Map<Class<?>, Class<?>> ELEMENTS =
      Map.of(Table.class, Row.class, IntColumn.class, int.class, IntStream.class, int.class);

  private final NotebookScope notebook;
  private final Set<String> assigned;
  private final Map<String, Local> locals = new HashMap<>();
  private final List<MethodTree> methods = new ArrayList<>();
  private final Map<Tree, @Nullable Class<?>> found = new HashMap<>();
  private boolean runsLater;

  /** The variables in {@code assigned} change as the cell runs, so their values are unknown. */
  public ExpressionTypes(NotebookScope notebook, Set<String> assigned) {
    this.notebook = notebook;
    this.assigned = assigned;
  }

  /** The type of an expression in the cell, given the declarations above it. */
  public static @Nullable Class<?> at(NotebookScope notebook, CellText cell, Span expression) {
    List<Span> parts = new ArrayList<>(cell.statements());
    parts.removeIf(part -> part.end() > expression.start());
    parts.add(expression);
    ExpressionTypes types = new ExpressionTypes(notebook, Set.of());
    for (ParsedStatement statement : ParsedStatement.parse(cell, parts)) {
      if (statement.span().equals(expression)) {
        return types.of(statement.tree());
      } else if (statement.tree() instanceof VariableTree variable) {
        types.declare(variable, null);
      }
    }
    return null;
  }

  /** A scope inside this one. In one that runs later, the notebook's values may have changed. */
  public ExpressionTypes inner(boolean later) {
    ExpressionTypes inner = new ExpressionTypes(notebook, assigned);
    inner.runsLater = runsLater || later;
    locals.forEach(
        (name, local) ->
            inner.locals.put(name, later ? new Local(local.type, local.element, null) : local));
    inner.methods.addAll(methods);
    return inner;
  }

  /** Adds a variable, whose type is {@code implied} if it has none written and no first value. */
  public void declare(VariableTree variable, @Nullable Class<?> implied) {
    Tree first = variable.getInitializer();
    Class<?> type =
        variable.getType() != null
            ? named(variable.getType())
            : first != null ? of(first) : implied;
    Long value = first != null && isWhole(type) ? value(first) : null;
    Class<?> element =
        variable.getType() != null
            ? notebook.element(variable.getType().toString())
            : first != null ? ofElements(first) : null;
    locals.put(variable.getName().toString(), new Local(type, element, value));
  }

  public void declare(MethodTree method) {
    methods.add(method);
  }

  public static boolean isWhole(@Nullable Class<?> type) {
    return rank(type) >= 0 && !isFloating(type);
  }

  public static boolean isFloating(@Nullable Class<?> type) {
    return rank(type) >= rank(float.class);
  }

  /** The class that a type, as written, means. */
  public @Nullable Class<?> named(@Nullable Tree type) {
    return type == null ? null : notebook.type(type.toString());
  }

  /** Remembered, since each level of nested calls asks about all the levels within it. */
  public @Nullable Class<?> of(Tree tree) {
    if (!found.containsKey(tree)) {
      found.put(tree, find(tree));
    }
    return found.get(tree);
  }

  private @Nullable Class<?> find(Tree tree) {
    if (tree instanceof LiteralTree literal) {
      return literal.getValue() == null ? null : Overloads.unboxed(literal.getValue().getClass());
    } else if (tree instanceof ParenthesizedTree brackets) {
      return of(brackets.getExpression());
    } else if (tree instanceof IdentifierTree identifier) {
      return ofName(identifier.getName().toString());
    } else if (tree instanceof UnaryTree unary) {
      return of(unary.getExpression());
    } else if (tree instanceof TypeCastTree cast) {
      return named(cast.getType());
    } else if (tree instanceof NewClassTree creation) {
      return named(creation.getIdentifier());
    } else if (tree instanceof NewArrayTree array && array.getType() != null) {
      return notebook.type(
          array.getType() + "[]".repeat(Math.max(1, array.getDimensions().size())));
    } else if (tree instanceof ArrayAccessTree element) {
      return ofElements(element.getExpression());
    } else if (tree instanceof ConditionalExpressionTree choice) {
      return promoted(of(choice.getTrueExpression()), of(choice.getFalseExpression()));
    } else if (tree instanceof BinaryTree binary) {
      Class<?> left = of(binary.getLeftOperand());
      Class<?> right = of(binary.getRightOperand());
      return switch (binary.getKind()) {
        case PLUS ->
            String.class.equals(left) || String.class.equals(right)
                ? String.class
                : promoted(left, right);
        case MINUS, MULTIPLY, DIVIDE, REMAINDER, XOR -> promoted(left, right);
        default -> null;
      };
    } else if (tree instanceof MemberSelectTree member) {
      return ofField(member);
    }
    return tree instanceof MethodInvocationTree call ? ofCall(call) : null;
  }

  /** The type of the elements of an array, a list or its stream, a table or a column. */
  public @Nullable Class<?> ofElements(Tree tree) {
    if (tree instanceof MethodInvocationTree call
        && List.of("stream", "filter", "sorted").contains(name(call))
        && call.getMethodSelect() instanceof MemberSelectTree member
        && ofElements(member.getExpression()) != null) {
      return ofElements(member.getExpression());
    }
    if (tree instanceof MethodInvocationTree call
        && List.of("List.of", "Set.of").contains(call.getMethodSelect().toString())) {
      List<@Nullable Class<?>> types = new ArrayList<>();
      call.getArguments().forEach(argument -> types.add(of(argument)));
      Class<?> only = types.stream().distinct().count() == 1 ? types.get(0) : null;
      return only == null || only.isArray() ? null : only;
    }
    Class<?> type = of(tree);
    if (type != null && type.isArray()) {
      return type.getComponentType();
    }
    if (type != null && ELEMENTS.containsKey(type)) {
      return ELEMENTS.get(type);
    }
    if (!(tree instanceof IdentifierTree)) {
      return null;
    }
    Local local = locals.get(tree.toString());
    return local != null ? local.element : notebook.elementType(tree.toString());
  }

  private @Nullable Class<?> ofCall(MethodInvocationTree call) {
    return name(call).equals("get")
            && call.getMethodSelect() instanceof MemberSelectTree member
            && member.getExpression() instanceof IdentifierTree list
            && ofElements(list) != null
        ? ofElements(list)
        : agreed(call, Overload::result);
  }

  /** The type that a call's argument is converted to. */
  public @Nullable Class<?> ofParameter(MethodInvocationTree call, int index) {
    return agreed(call, method -> method.parameter(index));
  }

  /** The class whose method is called, or null if it is unknown or the method is the user's. */
  public @Nullable Class<?> owner(MethodInvocationTree call) {
    if (call.getMethodSelect() instanceof MemberSelectTree member) {
      return of(member.getExpression());
    }
    return usersMethods(name(call)).isEmpty() ? NotebookScope.lab() : null;
  }

  public static String name(MethodInvocationTree call) {
    return call.getMethodSelect() instanceof MemberSelectTree member
        ? member.getIdentifier().toString()
        : call.getMethodSelect().toString();
  }

  /** The exact value of whole-number arithmetic on numbers and on variables that do not change. */
  public @Nullable Long value(Tree tree) {
    if (tree instanceof LiteralTree literal && literal.getValue() instanceof Number number) {
      return isWhole(number.getClass()) ? Long.valueOf(number.longValue()) : null;
    } else if (tree instanceof ParenthesizedTree brackets) {
      return value(brackets.getExpression());
    } else if (tree instanceof UnaryTree unary && tree.getKind() == Tree.Kind.UNARY_MINUS) {
      Long value = value(unary.getExpression());
      return value == null ? null : Long.valueOf(-value);
    } else if (tree instanceof IdentifierTree && !assigned.contains(tree.toString())) {
      Local local = locals.get(tree.toString());
      return local != null ? local.value : runsLater ? null : notebook.wholeValue(tree.toString());
    } else if (tree instanceof BinaryTree binary) {
      Long left = value(binary.getLeftOperand());
      Long right = left == null ? null : value(binary.getRightOperand());
      return left == null || right == null ? null : apply(binary.getKind(), left, right);
    }
    return null;
  }

  private static @Nullable Long apply(Tree.Kind operation, long a, long b) {
    try {
      return switch (operation) {
        case PLUS -> Math.addExact(a, b);
        case MINUS -> Math.subtractExact(a, b);
        case MULTIPLY -> Math.multiplyExact(a, b);
        case DIVIDE -> a / b;
        case REMAINDER -> a % b;
        default -> null;
      };
    } catch (ArithmeticException noValue) {
      return null;
    }
  }

  private @Nullable Class<?> ofName(String name) {
    Local local = locals.get(name);
    if (local != null) {
      return local.type;
    }
    return notebook.variables().contains(name) ? notebook.variableType(name) : notebook.type(name);
  }

  private @Nullable Class<?> ofField(MemberSelectTree member) {
    Class<?> owner = of(member.getExpression());
    if (owner == null) {
      return named(member);
    }
    if (owner.isArray()) {
      return member.getIdentifier().contentEquals("length") ? int.class : null;
    }
    return Arrays.stream(owner.getFields())
        .filter(field -> member.getIdentifier().contentEquals(field.getName()))
        .findFirst()
        .map(Field::getType)
        .orElse(null);
  }

  /** A type on which all the methods that this call could mean agree. */
  private @Nullable Class<?> agreed(
      MethodInvocationTree call, Function<Overload, @Nullable Class<?>> part) {
    Class<?> owner = owner(call);
    String name = name(call);
    List<Overload> all = new ArrayList<>();
    if (owner != null) {
      for (Method method : owner.getMethods()) {
        if (method.getName().equals(name) && !method.isBridge()) {
          all.add(Overload.of(method));
        }
      }
    } else if (call.getMethodSelect() instanceof IdentifierTree) {
      all.addAll(usersMethods(name));
    }
    List<@Nullable Class<?>> arguments = new ArrayList<>();
    call.getArguments().forEach(argument -> arguments.add(of(argument)));
    List<@Nullable Class<?>> answers = new ArrayList<>();
    Overloads.choose(all, arguments).forEach(method -> answers.add(part.apply(method)));
    return answers.stream().distinct().count() == 1 ? answers.get(0) : null;
  }

  private List<Overload> usersMethods(String name) {
    List<Overload> overloads = new ArrayList<>();
    for (MethodTree method : methods) {
      if (method.getName().contentEquals(name)) {
        List<@Nullable Class<?>> parameters = new ArrayList<>();
        method.getParameters().forEach(parameter -> parameters.add(named(parameter.getType())));
        overloads.add(new Overload(parameters, false, named(method.getReturnType())));
      }
    }
    for (MethodSnippet method :
        overloads.isEmpty() ? notebook.methods(name) : List.<MethodSnippet>of()) {
      List<@Nullable Class<?>> parameters = new ArrayList<>();
      for (String type : method.parameterTypes().replaceAll("<[^<>]*>", "").split(",", -1)) {
        if (!type.isEmpty()) {
          parameters.add(notebook.type(type));
        }
      }
      String result = method.signature().substring(method.signature().lastIndexOf(')') + 1);
      overloads.add(new Overload(parameters, false, notebook.type(result)));
    }
    return overloads;
  }

  private static @Nullable Class<?> promoted(@Nullable Class<?> a, @Nullable Class<?> b) {
    if (rank(a) < 0 || rank(b) < 0) {
      return null;
    }
    return Overloads.NUMBERS.get(Math.max(rank(int.class), Math.max(rank(a), rank(b))));
  }

  private static int rank(@Nullable Class<?> type) {
    return type == null ? -1 : Overloads.NUMBERS.indexOf(Overloads.unboxed(type));
  }
}
