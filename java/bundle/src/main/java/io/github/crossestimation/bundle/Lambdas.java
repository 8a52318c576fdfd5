package io.github.crossestimation.bundle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Writes out the class behind each lambda. A JVM otherwise generates it when the lambda is first
 * met, which takes a fifth of a first call from R.
 */
final class Lambdas {
  private static final String FACTORY = "capture";
  private static final Type OBJECT = Type.getType(Object.class);

  private final Type self;
  private final InvokeDynamicInsnNode site;
  private final Type[] captured;
  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);

  private Lambdas(String name, InvokeDynamicInsnNode site) {
    this.site = site;
    self = Type.getObjectType(name);
    captured = Type.getArgumentTypes(site.desc);
  }

  /**
   * All the class files by name, with new ones for the lambdas of classes whose names have a
   * prefix.
   */
  static Map<String, byte[]> toClasses(Map<String, ClassNode> classes, String prefix) {
    Map<String, byte[]> files = new TreeMap<>();
    for (ClassNode owner : classes.values()) {
      if (owner.name.startsWith(prefix)) {
        // A member of the owner's nest may call its private methods.
        ClassNode host =
            owner.nestHostClass == null
                ? owner
                : Objects.requireNonNull(classes.get(owner.nestHostClass));
        owner.methods.forEach(method -> replaceIn(method, host, files));
      }
    }
    for (ClassNode node : classes.values()) {
      ClassWriter writer = new ClassWriter(0);
      node.accept(writer);
      files.put(node.name, writer.toByteArray());
    }
    return files;
  }

  private static void replaceIn(MethodNode method, ClassNode host, Map<String, byte[]> files) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof InvokeDynamicInsnNode site
          && site.bsm.getName().equals("metafactory")) {
        String name = host.name + "$L" + files.size();
        files.put(name, new Lambdas(name, site).write(host));
        host.visitNestMember(name);
        method.instructions.set(
            site, new MethodInsnNode(Opcodes.INVOKESTATIC, name, FACTORY, site.desc));
      }
    }
  }

  private byte[] write(ClassNode host) {
    String[] interfaces = {Type.getReturnType(site.desc).getInternalName()};
    writer.visit(
        host.version,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC,
        self.getInternalName(),
        null,
        OBJECT.getInternalName(),
        interfaces);
    writer.visitNestHost(host.name);
    writeConstruction();
    writeCall();
    return writer.toByteArray();
  }

  private void writeConstruction() {
    Method constructor = new Method("<init>", Type.VOID_TYPE, captured);
    GeneratorAdapter code = method(Opcodes.ACC_PRIVATE, constructor);
    code.loadThis();
    code.invokeConstructor(OBJECT, new Method("<init>", "()V"));
    for (int k = 0; k < captured.length; k++) {
      writer.visitField(
          Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL,
          "c" + k,
          captured[k].getDescriptor(),
          null,
          null);
      code.loadThis();
      code.loadArg(k);
      code.putField(self, "c" + k, captured[k]);
    }
    finish(code);
    code = method(Opcodes.ACC_STATIC, new Method(FACTORY, site.desc));
    code.newInstance(self);
    code.dup();
    code.loadArgs();
    code.invokeConstructor(self, constructor);
    finish(code);
  }

  /**
   * The interface's one method, which converts as {@link java.lang.invoke.LambdaMetafactory}
   * specifies.
   */
  private void writeCall() {
    Type erased = (Type) site.bsmArgs[0];
    Handle target = (Handle) site.bsmArgs[1];
    Type declared = (Type) site.bsmArgs[2];
    Type owner = Type.getObjectType(target.getOwner());
    boolean constructs = target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
    boolean isStatic = target.getTag() == Opcodes.H_INVOKESTATIC;
    List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
    GeneratorAdapter code =
        method(Opcodes.ACC_PUBLIC, new Method(site.name, erased.getDescriptor()));
    if (constructs) {
      code.newInstance(owner);
      code.dup();
    } else if (!isStatic) {
      parameters.add(0, owner);
    }
    for (int k = 0; k < captured.length; k++) {
      code.loadThis();
      code.getField(self, "c" + k, captured[k]);
    }
    for (int k = 0; k < erased.getArgumentCount(); k++) {
      code.loadArg(k);
      convert(code, erased.getArgumentTypes()[k], declared.getArgumentTypes()[k]);
      convert(code, declared.getArgumentTypes()[k], parameters.get(captured.length + k));
    }
    int ofInstance = target.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    code.visitMethodInsn(
        constructs ? Opcodes.INVOKESPECIAL : isStatic ? Opcodes.INVOKESTATIC : ofInstance,
        target.getOwner(),
        target.getName(),
        target.getDesc(),
        target.isInterface());
    if (!erased.getReturnType().equals(Type.VOID_TYPE)) {
      convert(
          code, constructs ? owner : Type.getReturnType(target.getDesc()), erased.getReturnType());
    }
    finish(code);
  }

  private static void convert(GeneratorAdapter code, Type from, Type to) {
    boolean fromPrimitive = from.getSort() < Type.ARRAY;
    boolean toPrimitive = to.getSort() < Type.ARRAY;
    if (fromPrimitive && toPrimitive) {
      code.cast(from, to);
    } else if (fromPrimitive) {
      code.valueOf(from);
    } else if (toPrimitive) {
      code.unbox(to);
    } else if (!from.equals(to)) {
      code.checkCast(to);
    }
  }

  private GeneratorAdapter method(int access, Method method) {
    return new GeneratorAdapter(access, method, null, null, writer);
  }

  private static void finish(GeneratorAdapter code) {
    code.returnValue();
    code.endMethod();
  }
}
