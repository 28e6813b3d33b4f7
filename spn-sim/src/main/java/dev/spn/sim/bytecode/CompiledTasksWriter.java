package dev.spn.sim.bytecode;

import static org.objectweb.asm.Opcodes.BALOAD;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPGT;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.spn.sim.bytecode.MethodEmitter.Local;
import dev.spn.sim.expression.Node;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.firing.VaryingArcs.Flow;
import dev.spn.sim.random.SumTree;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/**
 * Generates the class of one net's {@link CompiledTasks}. The code grows linearly with the net, and
 * is cut into short methods, since the JIT compiles no long one and inlines little into it.
 */
final class CompiledTasksWriter {
  /** The firings in one method may have about so many bytes, which is below the JIT's limit. */
  private static final int FIRING_BYTES_PER_METHOD = 6500;

  private static final int TASKS_PER_METHOD = 16;

  /** So many tasks are skipped by one test if none of them is waiting. */
  private static final int TASKS_PER_TEST = 4;

  private final FiringTables tables;
  private final ClassEmitter generated =
      new ClassEmitter(CompiledTasks.class, PathArrays.class, TaskActions.class);

  CompiledTasksWriter(FiringTables tables) {
    this.tables = tables;
  }

  /** The class file; empty if a method would be too long for the JIT. */
  Optional<byte[]> write() {
    writeFirings("moveTokens", 0, tables.rules.length);
    writeTasks("runAnyMarkingTasks", 0, tables.firstTangibleTask);
    writeTasks("runTangibleTasks", tables.firstTangibleTask, Integer.MAX_VALUE);
    return generated.hasHugeMethod() ? Optional.empty() : Optional.of(generated.toBytes());
  }

  /** Writes a method that fires any transition of a range. A long range is halved. */
  private void writeFirings(String name, int from, int to) {
    MethodEmitter code = generated.method(name, "(I)Z");
    Local transition = code.argument();
    if (to - from <= 1
        || Arrays.stream(tables.rules, from, to).mapToInt(CompiledTasksWriter::estimatedBytes).sum()
            <= FIRING_BYTES_PER_METHOD) {
      new MethodBody(code).fireOneOf(transition, from, to);
    } else {
      int middle = (from + to) / 2;
      writeFirings(name + "L", from, middle);
      writeFirings(name + "H", middle, to);
      Label low = new Label();
      code.load(transition).push(middle).jump(IF_ICMPLT, low);
      code.loadThis().load(transition).callOwn(name + "H", "(I)Z").op(IRETURN);
      code.place(low).loadThis().load(transition).callOwn(name + "L", "(I)Z").op(IRETURN);
    }
    generated.end(code);
  }

  private static int estimatedBytes(TransitionRule firing) {
    int flows = firing.varying == null ? 0 : firing.varying.size();
    return 50 + 35 * (firing.changes.length / 2) + 100 * flows;
  }

  /**
   * Writes a method that runs the waiting tasks of a range. One pass in ascending order is enough,
   * since a task marks only later ones.
   */
  private void writeTasks(String name, int from, int to) {
    int[] tasks = tables.allTasks.stream().filter(task -> task >= from && task < to).toArray();
    MethodEmitter code = generated.method(name, "()V");
    for (int first = 0, end = 0; first < tasks.length; first = end) {
      while (end < Math.min(tasks.length, first + TASKS_PER_METHOD)
          && word(tasks[end]) == word(tasks[first])) {
        end++;
      }
      int[] part = Arrays.copyOfRange(tasks, first, end);
      MethodEmitter partCode = generated.method(name + part[0], "()V");
      new MethodBody(partCode).runWaiting(part);
      generated.end(partCode);
      Label skip = new Label();
      code.getOwnField("waiting", long[].class).push(word(part[0])).op(LALOAD);
      jumpIfNone(code, part, skip);
      code.loadThis().callOwn(name + part[0], "()V").place(skip);
    }
    generated.end(code.op(RETURN));
  }

  private static int word(int task) {
    return task / Long.SIZE;
  }

  /** The bits of tasks that lie in one word. */
  private static long mask(int... tasks) {
    long mask = 0;
    for (int task : tasks) {
      mask |= 1L << task;
    }
    return mask;
  }

  /** Pops a word of bits for tasks, and jumps if none of these tasks is in it. */
  private static void jumpIfNone(MethodEmitter code, int[] tasks, Label target) {
    code.push(mask(tasks)).op(LAND).push(0L).op(LCMP).jump(IFEQ, target);
  }

  /** The code of one method, which holds the path's arrays in local variables. */
  private final class MethodBody {
    private final MethodEmitter code;
    private final Local marking;
    private final Local values;
    private final Local rates;
    private final Local waiting;

    /** The inner nodes of the sum tree above the leaves that the method may set. */
    private final BitSet staleSums = new BitSet();

    /** In a method of tasks, their word of the worklist, and its index. */
    private @Nullable Local ownWord;

    private int ownIndex;

    MethodBody(MethodEmitter code) {
      this.code = code;
      marking = field("marking", int[].class);
      values = field("values", double[].class);
      rates = field("rates", double[].class);
      waiting = field("waiting", long[].class);
    }

    private Local field(String name, Class<?> type) {
      return code.getOwnField(name, type).newLocal(Type.getType(type));
    }

    void fireOneOf(Local transition, int from, int to) {
      Label decline = new Label();
      Label[] cases = new Label[to - from];
      Arrays.setAll(cases, i -> new Label());
      if (cases.length > 0) {
        code.load(transition).jumpByTable(from, cases, decline);
      }
      for (int t = from; t < to; t++) {
        code.place(cases[t - from]);
        fire(tables.rules[t], decline);
      }
      code.place(decline).push(0).op(IRETURN);
    }

    /** All weights are read, and all places checked, before any place changes. */
    private void fire(TransitionRule rule, Label decline) {
      int[] changes = rule.changes;
      for (int i = 0; i < changes.length; i += 2) {
        if (changes[i + 1] > 0) {
          pushTokens(changes[i]).push(Integer.MAX_VALUE - changes[i + 1]).jump(IF_ICMPGT, decline);
        }
      }
      List<Flow> flows = rule.varying == null ? List.of() : rule.varying.flows();
      Local[] tokensAfter = new Local[flows.size()];
      for (int i = 0; i < tokensAfter.length; i++) {
        Local taken = readWeight(flows.get(i).taken(), decline);
        Local given = readWeight(flows.get(i).given(), decline);
        pushTokens(flows.get(i).place()).load(taken).op(ISUB).load(given).op(IADD);
        tokensAfter[i] = code.newLocal(Type.INT_TYPE);
        code.load(tokensAfter[i]).jump(IFLT, decline);
      }
      for (int i = 0; i < tokensAfter.length; i++) {
        int place = flows.get(i).place();
        Label unchanged = new Label();
        pushTokens(place).load(tokensAfter[i]).jump(IF_ICMPEQ, unchanged);
        setTokens(place, tokensAfter[i]);
        markReaders(place);
        code.place(unchanged);
      }
      for (int i = 0; i < changes.length; i += 2) {
        setTokens(
            changes[i],
            pushTokens(changes[i]).push(changes[i + 1]).op(IADD).newLocal(Type.INT_TYPE));
      }
      AffectedTasks affected = new AffectedTasks(tables, rule);
      mark(affected.always);
      markThoseEnabled(affected.ifEnabled);
      code.push(1).op(IRETURN);
    }

    /** Reads a varying arc's weight, and jumps unless it is exactly a number of tokens. */
    private Local readWeight(int register, Label otherwise) {
      if (register < tables.net().places().size()) {
        return pushTokens(register).newLocal(Type.INT_TYPE);
      }
      pushValue(register).call(KernelIntrinsics.class, "wholeTokens", "(D)I");
      Local weight = code.newLocal(Type.INT_TYPE);
      code.load(weight).jump(IFLT, otherwise);
      return weight;
    }

    private void setTokens(int place, Local tokens) {
      code.load(marking).push(place).load(tokens).op(IASTORE);
      code.load(values).push(place).load(tokens).op(I2D).op(DASTORE);
    }

    private void markReaders(int register) {
      BitSet tasks = new BitSet();
      tables.readers(register).forEach(tasks::set);
      mark(tasks);
    }

    private void markThoseEnabled(BitSet tasks) {
      long[] masks = tasks.toLongArray();
      for (int index = 0; index < masks.length; index++) {
        if (masks[index] != 0) {
          code.load(waiting).push(index).op(DUP2).op(LALOAD);
          pushMayBeEnabled(index).op(LALOAD).push(masks[index]).op(LAND).op(LOR).op(LASTORE);
        }
      }
    }

    /** Pushes the array and the index of a word of {@link CompiledTasks#mayBeEnabled}. */
    private MethodEmitter pushMayBeEnabled(int index) {
      return code.getOwnField("mayBeEnabled", long[].class).push(index);
    }

    private void mark(BitSet tasks) {
      long[] masks = tasks.toLongArray();
      for (int index = 0; index < masks.length; index++) {
        if (masks[index] == 0) {
          continue;
        }
        if (ownWord != null && index == ownIndex) {
          code.load(ownWord).push(masks[index]).op(LOR).store(ownWord);
        } else {
          code.load(waiting).push(index).op(DUP2).op(LALOAD).push(masks[index]).op(LOR).op(LASTORE);
        }
      }
    }

    /** Runs those of some tasks, all of one word, that are waiting. */
    void runWaiting(int[] tasks) {
      ownIndex = word(tasks[0]);
      Local word = code.load(waiting).push(ownIndex).op(LALOAD).newLocal(Type.LONG_TYPE);
      ownWord = word;
      for (int first = 0; first < tasks.length; first += TASKS_PER_TEST) {
        int[] group =
            Arrays.copyOfRange(tasks, first, Math.min(tasks.length, first + TASKS_PER_TEST));
        Label afterGroup = new Label();
        jumpIfNone(code.load(word), group, afterGroup);
        for (int task : group) {
          Label afterTask = new Label();
          jumpIfNone(code.load(word), new int[] {task}, afterTask);
          run(task, afterTask);
          code.place(afterTask);
        }
        code.place(afterGroup);
      }
      for (int node = staleSums.length() - 1; node > 0; node = staleSums.previousSetBit(node - 1)) {
        sumChildren(node);
      }
      code.load(waiting).push(ownIndex).load(word).push(~mask(tasks)).op(LAND).op(LASTORE);
      code.op(RETURN);
    }

    private void run(int task, Label end) {
      if (task < tables.firstAnyMarkingTask) {
        recompute(task, end);
      } else if (task < tables.firstTangibleTask) {
        examine(task - tables.firstAnyMarkingTask, "interruptClocks", end);
      } else if (task < tables.firstRewardTask) {
        examine(task - tables.firstTangibleTask, "synchronizeClocks", end);
      } else {
        beginAction(task - tables.firstRewardTask).call(TaskActions.class, "readReward", "(I)V");
      }
    }

    private void recompute(int register, Label ifUnchanged) {
      if (tables.graph.node(register) instanceof Node.Operation operation) {
        pushBits(register);
        code.load(values).push(register).evaluate(operation, this::pushValue).op(DASTORE);
        pushBits(register).op(LCMP);
      } else {
        beginAction(register).call(TaskActions.class, "recompute", "(I)Z");
      }
      code.jump(IFEQ, ifUnchanged);
      markReaders(register);
    }

    private void examine(int transition, String clockAction, Label end) {
      TransitionRule rule = tables.rules[transition];
      switch (rule.kind) {
        case CLOCKED -> {
          Local degree = computeDegree(rule);
          beginAction(transition).load(degree);
          code.call(TaskActions.class, clockAction, "(II)V");
        }
        case RACING -> examineRacer(rule, end);
        case IMMEDIATE -> examineImmediate(rule, end);
      }
    }

    /** Sets its leaf of the sum tree. The nodes above are summed once for the whole method. */
    private void examineRacer(TransitionRule rule, Label end) {
      int transition = rule.transition.index();
      // Adding 0 turns -0 into 0, as the tree demands.
      Local rate = pushIntensity(rule, rule.rate).push(0.0).op(DADD).newLocal(Type.DOUBLE_TYPE);
      int leaf = SumTree.firstLeaf(tables.racers.length) + tables.racerIndex[transition];
      code.load(rates).push(leaf).load(rate).op(DASTORE);
      for (int node = leaf / SumTree.ARITY; node > 0; node /= SumTree.ARITY) {
        staleSums.set(node);
      }
      code.getOwnField("wasEnabled", boolean[].class).push(transition).op(BALOAD).jump(IFNE, end);
      code.load(rate).push(0.0).op(DCMPG).jump(IFEQ, end);
      beginAction(transition).call(TaskActions.class, "noteEnabled", "(I)V");
    }

    private void sumChildren(int node) {
      code.load(rates).push(node);
      for (int child = SumTree.ARITY * node; child < SumTree.ARITY * (node + 1); child += 2) {
        code.load(rates).push(child).op(DALOAD).load(rates).push(child + 1).op(DALOAD).op(DADD);
      }
      code.op(DADD).op(DASTORE);
    }

    /** Most immediate transitions that are examined lack a token, as they did before. */
    private void examineImmediate(TransitionRule rule, Label end) {
      int transition = rule.transition.index();
      int task = tables.firstAnyMarkingTask + transition;
      Label lacksToken = new Label();
      Label hasWeight = new Label();
      Local weight = code.push(0.0).newLocal(Type.DOUBLE_TYPE);
      for (int i = 0; i < rule.inputs.length; i += 2) {
        if (AffectedTasks.isWatched(tables, rule, rule.inputs[i])) {
          pushTokens(rule.inputs[i]).push(rule.inputs[i + 1]).jump(IF_ICMPLT, lacksToken);
        }
      }
      pushIntensity(rule, rule.weight).store(weight);
      if (rule.inputs.length > 0) {
        pushMayBeEnabled(word(task)).op(DUP2).op(LALOAD).push(mask(task)).op(LOR).op(LASTORE);
        code.jump(GOTO, hasWeight);
        code.place(lacksToken);
        jumpIfNone(pushMayBeEnabled(word(task)).op(LALOAD), new int[] {task}, end);
        pushMayBeEnabled(word(task)).op(DUP2).op(LALOAD).push(~mask(task)).op(LAND).op(LASTORE);
      }
      code.place(hasWeight);
      beginAction(transition).load(weight).call(TaskActions.class, "setWeight", "(ID)V");
    }

    private MethodEmitter pushIntensity(TransitionRule rule, int perServer) {
      code.load(computeDegree(rule));
      return pushValue(perServer).call(TransitionRule.class, "intensity", "(ID)D");
    }

    /** Leaves to the interpreter all varying arcs but the plain ones of a single server. */
    private Local computeDegree(TransitionRule rule) {
      Local degree = code.push(0).newLocal(Type.INT_TYPE);
      Label interpret = new Label();
      Label end = new Label();
      if (rule.varying == null) {
        code.pushDegree(rule, this::pushTokens);
        pushGuarded(rule).store(degree);
        return degree;
      }
      if (rule.servers == 1 && rule.varying.limitsOnlyByInputs()) {
        code.pushDegree(rule, this::pushTokens);
        code.store(degree);
        for (Flow flow : rule.varying.flows()) {
          readWeight(flow.given(), interpret);
          Local taken = readWeight(flow.taken(), interpret);
          // All ones if the place has the tokens, else 0.
          code.load(taken).push(1).op(ISUB);
          pushTokens(flow.place()).op(ISUB).push(31).op(ISHR).load(degree).op(IAND).store(degree);
        }
        code.load(degree);
        pushGuarded(rule).store(degree);
        code.jump(GOTO, end);
      }
      code.place(interpret);
      beginAction(rule.transition.index()).call(TaskActions.class, "degree", "(I)I").store(degree);
      code.place(end);
      return degree;
    }

    /** Pops the degree that the arcs allow, and pushes what the guard leaves of it. */
    private MethodEmitter pushGuarded(TransitionRule rule) {
      return rule.guard == TransitionRule.NONE
          ? code
          : pushValue(rule.guard).call(TransitionRule.class, "guarded", "(ID)I");
    }

    /** Pushes the receiver and the first argument of a call of {@link TaskActions}. */
    private MethodEmitter beginAction(int index) {
      return code.getOwnField("actions", TaskActions.class).push(index);
    }

    private MethodEmitter pushTokens(int place) {
      return code.load(marking).push(place).op(IALOAD);
    }

    private MethodEmitter pushBits(int register) {
      return pushValue(register).call(Double.class, "doubleToRawLongBits", "(D)J");
    }

    private MethodEmitter pushValue(int register) {
      return code.load(values).push(register).op(DALOAD);
    }
  }
}
