package org.tblab.kernel.syntax;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses among the methods of one name much as Java does, but keeps all that are in doubt. */
final class Overloads {
  /** One method's types. Any of them may be unknown. */
  record Overload(List<@Nullable Class<?>> parameters, boolean varargs, @Nullable Class<?> result) {
    static Overload of(Method method) {
      boolean generic = method.getGenericReturnType() instanceof TypeVariable;
      return new Overload(
          Arrays.asList(method.getParameterTypes()),
          method.isVarArgs(),
          generic ? null : method.getReturnType());
    }

    /** The type that the argument at this place becomes, unless it is an array. */
    @Nullable Class<?> parameter(int index) {
      int last = parameters.size() - 1;
      Class<?> type = parameters.get(Math.min(index, last));
      return varargs && index >= last && type != null ? type.getComponentType() : type;
    }
  }

  /** Each widens to those after it. */
  static final List<Class<?>> NUMBERS =
      List.of(byte.class, short.class, int.class, long.class, float.class, double.class);

  private static final int BOXING = 10;
  private static final int VARARGS = 100;
  private static final int IMPOSSIBLE = 100_000;

  private Overloads() {}

  static List<Overload> choose(List<Overload> all, List<@Nullable Class<?>> arguments) {
    int least = all.stream().mapToInt(one -> cost(one, arguments)).min().orElse(IMPOSSIBLE);
    List<Overload> chosen = new ArrayList<>();
    for (Overload one : all) {
      int cost = cost(one, arguments);
      if (cost < IMPOSSIBLE && (cost == least || arguments.contains(null))) {
        chosen.add(one);
      }
    }
    return chosen;
  }

  static Class<?> unboxed(Class<?> type) {
    return MethodType.methodType(type).unwrap().returnType();
  }

  private static int cost(Overload method, List<@Nullable Class<?>> arguments) {
    int count = method.parameters.size();
    if (method.varargs ? arguments.size() < count - 1 : arguments.size() != count) {
      return IMPOSSIBLE;
    }
    int total = method.varargs ? VARARGS : 0;
    for (int i = 0; i < arguments.size() && total < IMPOSSIBLE; i++) {
      int cost = cost(arguments.get(i), method.parameter(i));
      total +=
          i == count - 1 ? Math.min(cost, cost(arguments.get(i), method.parameters.get(i))) : cost;
    }
    return total;
  }

  private static int cost(@Nullable Class<?> given, @Nullable Class<?> wanted) {
    if (given == null || wanted == null || given.equals(wanted)) {
      return 0;
    }
    if (wanted.isPrimitive()) {
      int from = NUMBERS.indexOf(unboxed(given));
      int steps = NUMBERS.indexOf(wanted) - from;
      return from >= 0 && steps >= 0 ? steps : IMPOSSIBLE;
    }
    Class<?> boxed = MethodType.methodType(given).wrap().returnType();
    return !wanted.isAssignableFrom(boxed) ? IMPOSSIBLE : given.isPrimitive() ? BOXING : 1;
  }
}
