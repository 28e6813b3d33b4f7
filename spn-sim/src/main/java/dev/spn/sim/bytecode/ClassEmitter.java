package dev.spn.sim.bytecode;

import java.util.Arrays;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Emits the final subclass that implements an abstract class of this package for one net. */
final class ClassEmitter {
  /** HotSpot interprets a method of more bytes for ever, by its default {@code HugeMethodLimit}. */
  private static final int MAX_METHOD_BYTES = 8000;

  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final String name;
  private boolean hasHugeMethod;

  /** Starts a subclass whose constructor passes arguments of these reference types on. */
  ClassEmitter(Class<?> superclass, Class<?>... parameters) {
    String parent = Type.getInternalName(superclass);
    name = parent + "OfNet";
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, name, null, parent, null);
    String descriptor =
        Type.getMethodDescriptor(
            Type.VOID_TYPE, Arrays.stream(parameters).map(Type::getType).toArray(Type[]::new));
    MethodVisitor constructor = writer.visitMethod(0, "<init>", descriptor, null, null);
    for (int slot = 0; slot <= parameters.length; slot++) {
      constructor.visitVarInsn(Opcodes.ALOAD, slot);
    }
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, parent, "<init>", descriptor, false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
  }

  /** Starts a public method. */
  MethodEmitter method(String methodName, String descriptor) {
    return new MethodEmitter(
        writer.visitMethod(Opcodes.ACC_PUBLIC, methodName, descriptor, null, null),
        name,
        descriptor);
  }

  /** Ends a method, after its last instruction. */
  void end(MethodEmitter method) {
    hasHugeMethod |= method.end() > MAX_METHOD_BYTES;
  }

  /** Whether some method is too long for the JIT to compile. */
  boolean hasHugeMethod() {
    return hasHugeMethod;
  }

  byte[] toBytes() {
    return writer.toByteArray();
  }
}
