package dev.spn.sim.bytecode;

import dev.spn.api.formula.Operator;
import dev.spn.sim.random.RandomStream;
import java.util.Locale;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Emits the bytecode of the kernel's one method, and allocates its typed local variables. */
final class MethodEmitter {
  private final MethodVisitor method;
  private int slots = 2;

  /** A local variable. */
  record Local(Type type, int slot) {}

  /** For a method whose one argument is a {@link KernelState}. */
  MethodEmitter(MethodVisitor method) {
    this.method = method;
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

  /** Pushes a field of the {@link KernelState}. */
  MethodEmitter getField(String field, Class<?> type) {
    method.visitVarInsn(Opcodes.ALOAD, 1);
    method.visitFieldInsn(
        Opcodes.GETFIELD, Type.getInternalName(KernelState.class), field, Type.getDescriptor(type));
    return this;
  }

  /** Sets a field of the {@link KernelState}. */
  void putField(String field, Local value) {
    method.visitVarInsn(Opcodes.ALOAD, 1);
    load(value);
    method.visitFieldInsn(
        Opcodes.PUTFIELD,
        Type.getInternalName(KernelState.class),
        field,
        value.type.getDescriptor());
  }

  /** Calls a static method. */
  MethodEmitter call(Class<?> owner, String name, String descriptor) {
    method.visitMethodInsn(
        Opcodes.INVOKESTATIC, Type.getInternalName(owner), name, descriptor, false);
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

  /** Applies an operator to the doubles on the stack. */
  MethodEmitter apply(Operator operator) {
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
