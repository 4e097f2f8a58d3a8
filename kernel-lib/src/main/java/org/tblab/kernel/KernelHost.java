package org.tblab.kernel;

import java.util.List;
import java.util.function.BiConsumer;
import jdk.jshell.JShell;

/** The little that TB Lab needs from a Java kernel. */
interface KernelHost {
  /** Runs Java as if it were a cell. */
  void eval(String code);

  /** The JShell that runs the cells. */
  JShell shell();

  /** Has values of this type shown by {@link CellOutput#of}. */
  void addRenderer(Class<?> type);

  /** Adds a cell magic, which is given its arguments and the rest of its cell. */
  void addCellMagic(String name, BiConsumer<List<String>, String> magic);

  /** Adds an output to the running cell. */
  void display(String id, CellOutput output);

  /** Replaces an output in place. */
  void update(String id, CellOutput output);
}
