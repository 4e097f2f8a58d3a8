package org.tblab.expr;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.tblab.expr.CompiledTape.Segment;
import org.tblab.expr.Tape.Node;
import org.tblab.expr.Tape.Step;
import org.tblab.support.Interrupts;

/** Turns a tape into bytecode, in methods that are short enough for the JIT. */
final class TapeCompiler {
  /** An instruction takes at most 30 bytes, and HotSpot never compiles a method over 8,000. */
  private static final int SEGMENT = 250;

  private static final int TIME = 1;
  private static final int STATE = 3;
  private static final int PARAMETERS = 4;
  private static final int OUT = 5;
  private static final int CARRIED = 6;
  private static final int FIRST_LOCAL = 7;

  /** Computes a node or, if {@code output} is not negative, stores it there. */
  private record Instruction(int node, int output) {}

  private final List<Node> nodes;
  private final Tape.Lookup[] lookups;
  private final int outputs;
  private final List<Instruction> program = new ArrayList<>();
  private final int[] computedAt;
  private final int[] carriedAt;
  private int carried;

  TapeCompiler(Tape tape) {
    nodes = tape.nodes();
    outputs = tape.outputs().size();
    computedAt = new int[nodes.size()];
    carriedAt = new int[nodes.size()];
    Arrays.fill(carriedAt, -1);
    lookups = tape.lookups().toArray(Tape.Lookup[]::new);
    for (int i = 0; i < nodes.size(); i++) {
      if (nodes.get(i) instanceof Tape.Lookup) {
        carriedAt[i] = carried++;
      }
    }
    int next = 0;
    for (int output = 0; output < outputs; output++) {
      int result = tape.outputs().get(output);
      for (; next <= result; next++) {
        if (nodes.get(next) instanceof Step step) {
          use(step.a());
          use(step.b());
          computedAt[next] = program.size();
          program.add(new Instruction(next, -1));
        }
      }
      use(result);
      program.add(new Instruction(result, output));
    }
  }

  /** Notes that the next instruction reads the node, which an earlier segment may have to carry. */
  private void use(int node) {
    boolean earlier = computedAt[node] / SEGMENT < program.size() / SEGMENT;
    if (nodes.get(node) instanceof Step && earlier && carriedAt[node] < 0) {
      carriedAt[node] = carried++;
    }
  }

  CompiledTape compile() {
    Segment[] segments = new Segment[(program.size() + SEGMENT - 1) / SEGMENT];
    for (int i = 0; i < segments.length; i++) {
      Interrupts.check();
      try {
        // Hidden classes are unloaded with the model that uses them.
        Class<?> type = MethodHandles.lookup().defineHiddenClass(bytecode(i), true).lookupClass();
        segments[i] = type.asSubclass(Segment.class).getConstructor().newInstance();
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("The model's code could not be loaded", e);
      }
    }
    return new CompiledTape(lookups, segments, carried, outputs);
  }

  private byte[] bytecode(int segment) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String object = Type.getInternalName(Object.class);
    String[] interfaces = {Type.getInternalName(Segment.class)};
    type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "org/tblab/expr/Rates", null, object, interfaces);
    MethodVisitor constructor = type.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, object, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    MethodVisitor code = type.visitMethod(Opcodes.ACC_PUBLIC, "run", "(D[D[D[D[D)V", null, null);
    for (int i = segment * SEGMENT; i < Math.min(program.size(), (segment + 1) * SEGMENT); i++) {
      Instruction instruction = program.get(i);
      int node = instruction.node();
      if (instruction.output() >= 0) {
        store(code, OUT, instruction.output(), node, segment);
      } else {
        compute(code, (Step) nodes.get(node), segment);
        code.visitVarInsn(Opcodes.DSTORE, local(node));
        if (carriedAt[node] >= 0) {
          store(code, CARRIED, carriedAt[node], node, segment);
        }
      }
    }
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    return type.toByteArray();
  }

  private void compute(MethodVisitor code, Step step, int segment) {
    Op op = step.op();
    String ops = Type.getInternalName(Op.class);
    int opcode = opcode(op);
    if (opcode == Opcodes.INVOKEVIRTUAL) {
      code.visitFieldInsn(Opcodes.GETSTATIC, ops, op.name(), Type.getDescriptor(Op.class));
    }
    load(code, step.a(), segment);
    boolean both = op.arity() == 2 || opcode == Opcodes.INVOKEVIRTUAL;
    if (both) {
      load(code, step.b(), segment);
    }
    String signature = both ? "(DD)D" : "(D)D";
    if (opcode == Opcodes.INVOKEVIRTUAL) {
      code.visitMethodInsn(opcode, ops, "apply", signature, false);
    } else if (opcode == Opcodes.INVOKESTATIC) {
      code.visitMethodInsn(opcode, "java/lang/Math", op.label(), signature, false);
    } else {
      code.visitInsn(opcode);
    }
  }

  /**
   * An arithmetic instruction, a static call of Math's method of that name, or a virtual call of
   * {@link Op#apply}, which takes two arguments.
   */
  private static int opcode(Op op) {
    return switch (op) {
      case ADD -> Opcodes.DADD;
      case SUBTRACT -> Opcodes.DSUB;
      case MULTIPLY -> Opcodes.DMUL;
      case DIVIDE -> Opcodes.DDIV;
      case NEGATE -> Opcodes.DNEG;
      case POW, EXP, LOG, SQRT, SIN, COS, TANH, ABS, MIN, MAX -> Opcodes.INVOKESTATIC;
      case SIGN, TIMES, IF_POSITIVE, IF_ZERO -> Opcodes.INVOKEVIRTUAL;
    };
  }

  private void load(MethodVisitor code, int position, int segment) {
    Node node = nodes.get(position);
    if (node instanceof Tape.Constant constant) {
      code.visitLdcInsn(constant.value());
    } else if (node instanceof Tape.Time) {
      code.visitVarInsn(Opcodes.DLOAD, TIME);
    } else if (node instanceof Step && computedAt[position] / SEGMENT == segment) {
      code.visitVarInsn(Opcodes.DLOAD, local(position));
    } else {
      if (node instanceof Tape.State state) {
        element(code, STATE, state.index());
      } else if (node instanceof Tape.Parameter parameter) {
        element(code, PARAMETERS, parameter.index());
      } else {
        element(code, CARRIED, carriedAt[position]);
      }
      code.visitInsn(Opcodes.DALOAD);
    }
  }

  private void store(MethodVisitor code, int array, int index, int node, int segment) {
    element(code, array, index);
    load(code, node, segment);
    code.visitInsn(Opcodes.DASTORE);
  }

  private static void element(MethodVisitor code, int array, int index) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    code.visitLdcInsn(index);
  }

  private int local(int node) {
    return FIRST_LOCAL + 2 * (computedAt[node] % SEGMENT);
  }
}
