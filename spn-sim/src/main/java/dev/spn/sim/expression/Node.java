package dev.spn.sim.expression;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import java.util.List;

/** How a register of the expression graph gets its value. Its operands are earlier registers. */
public sealed interface Node {
  /** The registers whose change makes it stale. */
  List<Integer> operands();

  /**
   * A value from outside: the tokens of a place, the time, a variable, a parameter or a constant.
   */
  record Input(double initial) implements Node {
    @Override
    public List<Integer> operands() {
      return List.of();
    }
  }

  /** An operator applied to registers. Operands beyond its arity repeat the first. */
  record Operation(Operator operator, int a, int b, int c) implements Node {
    @Override
    public List<Integer> operands() {
      return List.of(a, b, c);
    }
  }

  /** A comparison of {@code intercept + slope * time} with 0, or its floor. */
  record LinearSwitch(Operator operator, int intercept, int slope) implements Node {
    @Override
    public List<Integer> operands() {
      return List.of(intercept, slope);
    }
  }

  /**
   * A comparison with 0, or the floor, of any other function of the time.
   *
   * @param function the comparison or floor, in which each {@code Tokens} stands for a register
   */
  record NonlinearSwitch(Expression function, @Override List<Integer> operands) implements Node {}

  /**
   * A comparison with 0, or the floor, of a function of continuous variables. A floor holds its
   * value. A comparison holds the argument's sign: 1 or -1; half of that at the instant when the
   * argument leaves 0 for that side; and 0 while it stays at 0.
   */
  record Threshold(boolean isFloor, int argument) implements Node {
    @Override
    public List<Integer> operands() {
      return List.of(argument);
    }
  }
}
