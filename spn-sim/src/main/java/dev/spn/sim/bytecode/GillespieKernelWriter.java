package dev.spn.sim.bytecode;

import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DDIV;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.spn.sim.bytecode.MethodEmitter.Local;
import dev.spn.sim.expression.Node;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.RewardVariable;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.RandomStream;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/**
 * Generates the class of one net's {@link GillespieKernel}, with the loops over places, transitions
 * and rewards unrolled.
 */
final class GillespieKernelWriter {
  private static final Type INT = Type.INT_TYPE;
  private static final Type DOUBLE = Type.DOUBLE_TYPE;

  private final FiringTables tables;
  private final ClassEmitter generated = new ClassEmitter(GillespieKernel.class, int[].class);
  private final MethodEmitter code;
  private final Label exit = new Label();
  private final Map<Integer, Local> operations = new HashMap<>();
  private final Local[] tokens;
  private final Local[] rateSums;
  private final Local[] values;
  private final Local[] integrals;
  private final Local[] failures;

  GillespieKernelWriter(FiringTables tables) {
    this.tables = tables;
    code = generated.method("run", "(" + Type.getDescriptor(KernelState.class) + ")V");
    tokens = read("marking", int[].class, tables.net().places().size());
    values = read("values", double[].class, tables.rewards.length);
    integrals = read("integrals", double[].class, values.length);
    failures = read("failures", double[].class, values.length);
    rateSums = read("rateSums", double[].class, tables.rules.length);
  }

  byte[] write() {
    writeLoop();
    writeBack("marking", int[].class, tokens);
    writeBack("values", double[].class, values);
    writeBack("integrals", double[].class, integrals);
    writeBack("failures", double[].class, failures);
    writeBack("rateSums", double[].class, rateSums);
    generated.end(code.op(RETURN));
    return generated.toBytes();
  }

  private void writeLoop() {
    Local incidenceMatrix =
        code.getOwnField("incidenceMatrix", int[].class).newLocal(Type.getType(int[].class));
    Local counts = code.getField("counts", long[].class).newLocal(Type.getType(long[].class));
    Local random =
        code.getField("random", RandomStream.class).newLocal(Type.getType(RandomStream.class));
    Local firingsLeft = code.getField("firingsLeft", int.class).newLocal(INT);
    Local limit = code.getField("time", double.class).newLocal(DOUBLE);
    Local unitDelay = code.getField("unitDelay", double.class).newLocal(DOUBLE);
    Local elapsed = code.push(0.0).newLocal(DOUBLE);
    Label loop = new Label();
    code.place(loop);
    code.load(firingsLeft).jump(IFLE, exit);
    tables.graph.computed().forEach(this::computeOperation);
    checkRewards();
    Local[] sums = sumRates();
    Local total = sums[sums.length - 1];
    code.load(total).push(Double.MAX_VALUE).op(DCMPG).jump(IFGT, exit);
    Local wait = code.load(unitDelay).load(total).op(DDIV).newLocal(DOUBLE);
    code.load(elapsed).load(wait).op(DADD).load(limit).op(DCMPG).jump(IFGE, exit);
    code.load(wait).addTo(elapsed);
    integrateRewards(wait);
    Local pick = code.draw(random, "nextDouble").load(total).op(DMUL).newLocal(DOUBLE);
    code.push(sums.length - 1);
    if (sums.length > 1) {
      countSumsAbove(pick, sums, 0, sums.length - 1);
      code.op(IADD);
    }
    Local winner = code.newLocal(INT);
    code.load(counts).load(winner).op(DUP2).op(LALOAD).push(1L).op(LADD).op(LASTORE);
    Local row = code.load(winner).push(tokens.length).op(IMUL).newLocal(INT);
    for (int place = tokens.length - 1; place >= 0; place--) {
      code.load(incidenceMatrix).load(row).push(place).op(IADD).op(IALOAD).addTo(tokens[place]);
    }
    code.draw(random, "nextExponential").store(unitDelay);
    code.push(-1).addTo(firingsLeft);
    code.jump(GOTO, loop);
    code.place(exit);
    code.putField("firingsLeft", firingsLeft);
    code.putField("time", elapsed);
    code.putField("unitDelay", unitDelay);
  }

  private void computeOperation(int register) {
    Node.Operation operation = (Node.Operation) tables.graph.node(register);
    operations.put(register, code.evaluate(operation, this::push).newLocal(DOUBLE));
  }

  /**
   * Leaves the loop if a reward is not finite, a condition is no truth value, or one fails where
   * that may end the path.
   */
  private void checkRewards() {
    for (int r = 0; r < values.length; r++) {
      RewardVariable reward = tables.rewards[r];
      if (reward.isCondition()) {
        push(reward.register()).call(KernelIntrinsics.class, "distanceFromTruthValue", "(D)D");
        exitUnlessZero();
        if (tables.endsAtFailure) {
          pushFailure(r);
          exitUnlessZero();
        }
      } else if (reward.register() >= tokens.length) {
        push(reward.register()).op(DUP2).op(DSUB);
        exitUnlessZero();
      }
    }
  }

  private void integrateRewards(Local wait) {
    for (int r = 0; r < values.length; r++) {
      RewardVariable reward = tables.rewards[r];
      push(reward.register()).load(wait).op(DMUL).addTo(integrals[r]);
      if (reward.isCondition()) {
        pushFailure(r).addTo(failures[r]);
        push(reward.register()).store(values[r]);
      }
    }
  }

  private MethodEmitter pushFailure(int reward) {
    code.load(values[reward]);
    return push(tables.rewards[reward].register()).call(KernelIntrinsics.class, "failure", "(DD)D");
  }

  /** Computes each transition's rate, and returns their prefix sums. */
  private Local[] sumRates() {
    Local[] sums = new Local[tables.rules.length];
    for (int t = 0; t < sums.length; t++) {
      TransitionRule rule = tables.rules[t];
      code.pushDegree(rule, place -> code.load(tokens[place]));
      if (rule.guard == TransitionRule.NONE && tables.graph.isConstant(rule.rate)) {
        code.op(I2D);
        // Adding 0 turns -0, which would not compare by its bits, into 0.
        push(rule.rate).push(0.0).op(DADD).op(DMUL);
      } else {
        if (rule.guard == TransitionRule.NONE) {
          code.push(1.0);
        } else {
          push(rule.guard);
        }
        push(rule.rate).call(KernelIntrinsics.class, "rate", "(IDD)D");
      }
      code.op(DUP2).addTo(rateSums[t]);
      sums[t] = code.newLocal(DOUBLE);
    }
    prefixSums(sums, 0, sums.length);
    return sums;
  }

  /**
   * Turns a range into its prefix sums by halves, which shortens the chain of dependent additions.
   * The sums still never fall, and a rate of 0 still repeats the sum before it, so it is never
   * picked.
   */
  private void prefixSums(Local[] sums, int from, int to) {
    if (to - from > 1) {
      int middle = (from + to + 1) / 2;
      prefixSums(sums, from, middle);
      prefixSums(sums, middle, to);
      for (int t = middle; t < to; t++) {
        sums[t] = code.load(sums[middle - 1]).load(sums[t]).op(DADD).newLocal(DOUBLE);
      }
    }
  }

  /** Pushes minus the number of sums in a range that are above the pick, with no branch. */
  private void countSumsAbove(Local pick, Local[] sums, int from, int to) {
    if (to - from == 1) {
      code.load(pick).load(sums[from]).call(KernelIntrinsics.class, "maskIfBelow", "(DD)I");
    } else {
      countSumsAbove(pick, sums, from, (from + to) / 2);
      countSumsAbove(pick, sums, (from + to) / 2, to);
      code.op(IADD);
    }
  }

  private MethodEmitter push(int register) {
    if (register < tokens.length) {
      return code.load(tokens[register]).op(I2D);
    }
    Local operation = operations.get(register);
    return operation != null
        ? code.load(operation)
        : code.push(((Node.Input) tables.graph.node(register)).initial());
  }

  private void exitUnlessZero() {
    code.push(0.0).op(DCMPG).jump(IFNE, exit);
  }

  private Local[] read(String field, Class<?> array, int length) {
    Type element = Type.getType(array).getElementType();
    Local[] locals = new Local[length];
    for (int i = 0; i < length; i++) {
      locals[i] =
          code.getField(field, array).push(i).op(element.getOpcode(IALOAD)).newLocal(element);
    }
    return locals;
  }

  private void writeBack(String field, Class<?> array, Local[] locals) {
    for (int i = 0; i < locals.length; i++) {
      code.getField(field, array).push(i).load(locals[i]).op(locals[i].type().getOpcode(IASTORE));
    }
  }
}
