package dev.spn.sim.expression;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import java.util.List;

/** What a register holds. Its operands are registers before it. */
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

  /** An operator. Operands beyond its arity repeat the first. */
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
   * The same for any other function of the time.
   *
   * @param function that function and its test, in which tokens stand for registers
   */
  record NonlinearSwitch(Expression function, @Override List<Integer> operands) implements Node {}

  /**
   * A test of a function of continuous variables, whose changes only integration can find. It holds
   * the floor of its argument, or else its side of 0: that is 1 or -1; half of that at the instant
   * when it leaves 0 for this side; and 0 while it stays there.
   */
  record Threshold(boolean isFloor, int argument) implements Node {
    @Override
    public List<Integer> operands() {
      return List.of(argument);
    }
  }
}
