package org.tblab.kernel;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import jdk.jshell.JShell;

/**
 * The adapter for JJava. It works by reflection, because the API on Maven Central is not the one
 * that the kernel on PyPI has.
 */
record JJavaHost(Object kernel) implements KernelHost {
  private static final String PACKAGE = "org.dflib.jjava.jupyter.kernel.";

  static Optional<KernelHost> find() {
    try {
      Object kernel =
          Class.forName(PACKAGE + "BaseKernel").getMethod("notebookKernel").invoke(null);
      return Optional.of(new JJavaHost(kernel));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    } catch (ReflectiveOperationException e) {
      throw unsupported(e);
    }
  }

  @Override
  public void eval(String code) {
    call(call(kernel, "evalBuilder", code), "eval");
  }

  @Override
  public JShell shell() {
    return (JShell) call(kernel, "getJShell");
  }

  @Override
  public void addRenderer(Class<?> type) {
    Object registration = call(call(kernel, "getRenderer"), "createRegistration", type);
    call(registration, "supporting", (Object) new String[] {"text/html", "image/png"});
    Consumer<Object[]> render = a -> fill(call(a[1], "getOutputContainer"), CellOutput.of(a[0]));
    call(registration, "register", implement("display.RenderFunction", render));
  }

  @Override
  public void addCellMagic(String name, BiConsumer<List<String>, String> magic) {
    Consumer<Object[]> run =
        a -> magic.accept(((List<?>) a[1]).stream().map(String::valueOf).toList(), (String) a[2]);
    Object registry = call(kernel, "getMagicsRegistry");
    call(registry, "registerCellMagic", name, implement("magic.CellMagic", run));
  }

  @Override
  public void display(String id, CellOutput output) {
    call(kernel, "display", displayData(id, output));
  }

  @Override
  public void update(String id, CellOutput output) {
    try {
      Object io = call(kernel, "getIO");
      call(io.getClass().getField("display").get(io), "updateDisplay", displayData(id, output));
    } catch (ReflectiveOperationException e) {
      throw unsupported(e);
    }
  }

  private static Object displayData(String id, CellOutput output) {
    try {
      Object data = Class.forName(PACKAGE + "display.DisplayData").getConstructor().newInstance();
      call(data, "setDisplayId", id);
      fill(data, output);
      return data;
    } catch (ReflectiveOperationException e) {
      throw unsupported(e);
    }
  }

  private static void fill(Object data, CellOutput output) {
    output.data().forEach((type, value) -> call(data, "putData", type, value));
    output.metadata().forEach((type, value) -> call(data, "putMetaData", type, value));
  }

  /** An instance of one of JJava's functional interfaces, whose method is given to {@code body}. */
  private static Object implement(String name, Consumer<Object[]> body) {
    try {
      Class<?> type = Class.forName(PACKAGE + name);
      return Proxy.newProxyInstance(
          type.getClassLoader(),
          new Class<?>[] {type},
          (proxy, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) {
              return method.invoke(body, arguments);
            }
            body.accept(arguments);
            return null;
          });
    } catch (ClassNotFoundException e) {
      throw unsupported(e);
    }
  }

  private static Object call(Object target, String name, Object... arguments) {
    try {
      for (Method method : target.getClass().getMethods()) {
        if (method.getName().equals(name) && accepts(method, arguments)) {
          method.setAccessible(true); // The class that implements it need not be public.
          return method.invoke(target, arguments);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (InvocationTargetException e) {
      throw new IllegalStateException(e.getCause());
    } catch (ReflectiveOperationException e) {
      throw unsupported(e);
    }
  }

  private static boolean accepts(Method method, Object[] arguments) {
    Class<?>[] types = method.getParameterTypes();
    return types.length == arguments.length
        && IntStream.range(0, types.length).allMatch(i -> types[i].isInstance(arguments[i]));
  }

  private static IllegalStateException unsupported(ReflectiveOperationException cause) {
    return new IllegalStateException(
        "TB Lab cannot load into this version of JJava. Install jjava 1.0a8, or use the tblab kernel.",
        cause);
  }
}
