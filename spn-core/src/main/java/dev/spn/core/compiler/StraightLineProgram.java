package dev.spn.core.compiler;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Expressions compiled to a straight-line program over registers. Constants are folded, and a
 * {@code let} is computed once. Operators cannot fail, so both branches of a choice are computed
 * and nothing jumps.
 *
 * <p>Each run computes everything from the marking that it is given, whole or real, so markings may
 * come in any order. That suits every engine but the simulator, whose expression graph recomputes
 * only what a firing has changed.
 */
final class StraightLineProgram {
  private static final int TIME = 0;

  /** The initial contents of the registers. */
  private final double[] constants;

  /** Pairs of a register and the place that is loaded into it. */
  private final int[] loads;

  private final Operator[] operators;

  /** For each operator, its result's register and those of three operands. */
  private final int[] operands;

  private StraightLineProgram(Builder builder) {
    constants = new double[builder.constants.size()];
    for (int i = 0; i < constants.length; i++) {
      constants[i] = builder.constants.get(i);
    }
    loads = builder.loads.build().toArray();
    operators = builder.operators.toArray(new Operator[0]);
    operands = builder.operands.build().toArray();
  }

  double[] newRegisters() {
    return constants.clone();
  }

  void run(int[] marking, double time, double[] registers) {
    for (int i = 0; i < loads.length; i += 2) {
      registers[loads[i]] = marking[loads[i + 1]];
    }
    compute(time, registers);
  }

  void run(double[] marking, double time, double[] registers) {
    for (int i = 0; i < loads.length; i += 2) {
      registers[loads[i]] = marking[loads[i + 1]];
    }
    compute(time, registers);
  }

  /** Sums and products are tested for here, since {@link Operator#apply} is too large to inline. */
  private void compute(double time, double[] registers) {
    registers[TIME] = time;
    for (int i = 0; i < operators.length; i++) {
      Operator operator = operators[i];
      double a = registers[operands[4 * i + 1]];
      double b = registers[operands[4 * i + 2]];
      registers[operands[4 * i]] =
          operator == Operator.ADD
              ? a + b
              : operator == Operator.MULTIPLY
                  ? a * b
                  : operator.apply(a, b, registers[operands[4 * i + 3]]);
    }
  }

  /** Compiles expressions into one program. */
  static final class Builder {
    private final List<Double> constants = new ArrayList<>(List.of(0.0));
    private final IntStream.Builder loads = IntStream.builder();
    private final List<Operator> operators = new ArrayList<>();
    private final IntStream.Builder operands = IntStream.builder();
    private final Map<Integer, Integer> loaded = new HashMap<>();
    private final IdentityHashMap<Expression, Integer> computed = new IdentityHashMap<>(4);

    /** The register that will hold the expression's value. */
    int add(Expression expression) {
      Integer register = computed.get(expression);
      if (register == null) {
        register = compile(expression);
        computed.put(expression, register);
      }
      return register;
    }

    StraightLineProgram build() {
      return new StraightLineProgram(this);
    }

    private int compile(Expression expression) {
      OptionalDouble constant = expression.constantValue();
      if (constant.isPresent()) {
        return register(constant.getAsDouble());
      }
      if (expression instanceof Expression.Tokens tokens) {
        return load(tokens.place());
      }
      if (expression instanceof Let let) {
        return add(let.definition());
      }
      if (expression instanceof Expression.Operation operation) {
        return operate(operation.operator(), operation.operands());
      }
      if (expression instanceof Expression.Time) {
        return TIME;
      }
      if (expression instanceof Variable) {
        // Only a simulator knows its value, and no other engine may take one for granted.
        return register(Double.NaN);
      }
      throw new IllegalArgumentException(expression + " is no function of the marking");
    }

    private int load(int place) {
      Integer register = loaded.get(place);
      if (register == null) {
        register = register(0);
        loads.add(register).add(place);
        loaded.put(place, register);
      }
      return register;
    }

    private int operate(Operator operator, List<Expression> arguments) {
      int result = add(arguments.get(0));
      if (operator.arity() == 1) {
        return emit(operator, result, TIME, TIME);
      }
      if (operator.arity() == 3) {
        return emit(operator, result, add(arguments.get(1)), add(arguments.get(2)));
      }
      for (Expression argument : arguments.subList(1, arguments.size())) {
        result = emit(operator, result, add(argument), TIME);
      }
      return result;
    }

    private int emit(Operator operator, int a, int b, int c) {
      int result = register(0);
      operators.add(operator);
      operands.add(result).add(a).add(b).add(c);
      return result;
    }

    private int register(double initial) {
      constants.add(initial);
      return constants.size() - 1;
    }
  }
}
