package dev.spn.sim.bytecode;

import dev.spn.api.formula.Operator;
import dev.spn.sim.expression.Node;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.RandomStream;
import java.util.Locale;
import java.util.function.IntConsumer;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Emits the bytecode of one method, and allocates its typed local variables. It also emits what
 * every compiled net needs: formulas, and enabling degrees.
 */
final class MethodEmitter {
  private final MethodVisitor method;
  private final String className;
  private final Type[] parameters;
  private int slots;

  /** A local variable. */
  record Local(Type type, int slot) {}

  MethodEmitter(MethodVisitor method, String className, String descriptor) {
    this.method = method;
    this.className = className;
    parameters = Type.getArgumentTypes(descriptor);
    slots = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
    method.visitCode();
  }

  /** Ends the method, and returns its length in bytes. */
  int end() {
    Label end = new Label();
    place(end);
    int length = end.getOffset();
    method.visitMaxs(0, 0);
    return length;
  }

  /** The method's first argument. */
  Local argument() {
    return new Local(parameters[0], 1);
  }

  MethodEmitter loadThis() {
    method.visitVarInsn(Opcodes.ALOAD, 0);
    return this;
  }

  /** Pops the top of the stack into a new variable. */
  Local newLocal(Type type) {
    Local local = new Local(type, slots);
    slots += type.getSize();
    store(local);
    return local;
  }

  MethodEmitter load(Local local) {
    method.visitVarInsn(local.type.getOpcode(Opcodes.ILOAD), local.slot);
    return this;
  }

  void store(Local local) {
    method.visitVarInsn(local.type.getOpcode(Opcodes.ISTORE), local.slot);
  }

  /** Adds the top of the stack to a variable. */
  void addTo(Local local) {
    load(local).op(local.type.getOpcode(Opcodes.IADD)).store(local);
  }

  MethodEmitter push(Number constant) {
    method.visitLdcInsn(constant);
    return this;
  }

  MethodEmitter op(int opcode) {
    method.visitInsn(opcode);
    return this;
  }

  /** Pushes a field of the generated object. */
  MethodEmitter getOwnField(String field, Class<?> type) {
    loadThis();
    method.visitFieldInsn(Opcodes.GETFIELD, className, field, Type.getDescriptor(type));
    return this;
  }

  /** Pushes a field of the method's argument. */
  MethodEmitter getField(String field, Class<?> type) {
    load(argument());
    method.visitFieldInsn(
        Opcodes.GETFIELD, parameters[0].getInternalName(), field, Type.getDescriptor(type));
    return this;
  }

  /** Sets a field of the method's argument. */
  void putField(String field, Local value) {
    load(argument()).load(value);
    method.visitFieldInsn(
        Opcodes.PUTFIELD, parameters[0].getInternalName(), field, value.type.getDescriptor());
  }

  /** Calls a static method of a class, or an abstract one of an interface. */
  MethodEmitter call(Class<?> owner, String name, String descriptor) {
    method.visitMethodInsn(
        owner.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKESTATIC,
        Type.getInternalName(owner),
        name,
        descriptor,
        owner.isInterface());
    return this;
  }

  /** Calls a method of the generated class. */
  MethodEmitter callOwn(String name, String descriptor) {
    method.visitMethodInsn(Opcodes.INVOKEVIRTUAL, className, name, descriptor, false);
    return this;
  }

  /** Pushes the result of the random stream's method of this name, which returns a double. */
  MethodEmitter draw(Local random, String name) {
    load(random);
    method.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, Type.getInternalName(RandomStream.class), name, "()D", false);
    return this;
  }

  void jump(int opcode, Label target) {
    method.visitJumpInsn(opcode, target);
  }

  /** Pops a number, and jumps to its case. The cases start at the number {@code first}. */
  void jumpByTable(int first, Label[] cases, Label otherwise) {
    method.visitTableSwitchInsn(first, first + cases.length - 1, otherwise, cases);
  }

  /** Makes the next instruction the target of a label. */
  MethodEmitter place(Label label) {
    method.visitLabel(label);
    return this;
  }

  /** Pushes how many servers a transition's fixed arcs keep busy, with no branch. */
  void pushDegree(TransitionRule rule, IntConsumer pushTokens) {
    int most = rule.maxDegree();
    if (most < Integer.MAX_VALUE) {
      push(most);
    }
    for (int i = 0; i < rule.inputs.length; i += 2) {
      pushTokens.accept(rule.inputs[i]);
      if (rule.inputs[i + 1] > 1) {
        push(rule.inputs[i + 1]).op(Opcodes.IDIV);
      }
      if (i > 0 || most < Integer.MAX_VALUE) {
        call(Math.class, "min", "(II)I");
      }
    }
    for (int i = 0; i < rule.ceilings.length; i += 2) {
      // All ones if the place is within its ceiling, else 0.
      pushTokens.accept(rule.ceilings[i]);
      push(rule.ceilings[i + 1] + 1).op(Opcodes.ISUB).push(31).op(Opcodes.ISHR).op(Opcodes.IAND);
    }
  }

  /** Pushes the value of an operation on registers. */
  MethodEmitter evaluate(Node.Operation operation, IntConsumer pushRegister) {
    operation.operands().subList(0, operation.operator().arity()).forEach(pushRegister::accept);
    return apply(operation.operator());
  }

  private MethodEmitter apply(Operator operator) {
    String descriptor = "(" + "D".repeat(operator.arity()) + ")D";
    return switch (operator) {
      case ADD -> op(Opcodes.DADD);
      case SUBTRACT -> op(Opcodes.DSUB);
      case MULTIPLY -> op(Opcodes.DMUL);
      case DIVIDE -> op(Opcodes.DDIV);
      case REMAINDER -> op(Opcodes.DREM);
      case POWER -> call(Math.class, "pow", descriptor);
      case MIN, MAX, ABS, FLOOR, CEIL, EXP, LOG, SQRT ->
          call(Math.class, operator.symbol(), descriptor);
      case NOT_EQUAL -> call(KernelIntrinsics.class, "notEqual", descriptor);
      case AT_MOST -> call(KernelIntrinsics.class, "atMost", descriptor);
      case AT_LEAST -> call(KernelIntrinsics.class, "atLeast", descriptor);
      case CHOOSE, OR, AND, EQUAL, LESS, GREATER, NOT, NEGATE ->
          call(KernelIntrinsics.class, operator.name().toLowerCase(Locale.ROOT), descriptor);
    };
  }
}
