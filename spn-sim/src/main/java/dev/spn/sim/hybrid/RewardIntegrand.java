package dev.spn.sim.hybrid;

import dev.spn.sim.expression.ExpressionGraph;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * A reward that is a function of the time between events, such as a discounted cost, and reads no
 * continuous variable. Its integral is a quadrature, and needs no differential equation.
 */
public final class RewardIntegrand {
  private final RightHandSide function;
  private final int result;
  private final double[] registers;
  private final DoubleConsumer validator;
  private final double[] cells;
  private final double[] low;
  private final double[] high;

  /**
   * The function in one register of a path.
   *
   * @param registers the path's values of the graph
   * @param validator sees each value that is computed, and may throw
   */
  public RewardIntegrand(
      ExpressionGraph graph, int register, double[] registers, DoubleConsumer validator) {
    this.registers = registers;
    this.validator = validator;
    function = new RightHandSide(graph, new int[0], IntStream.of(register));
    result = function.cell(register);
    cells = function.newCells();
    low = function.newCells();
    high = function.newCells();
  }

  /** The integral over an interval in which no event occurs. */
  public double integrate(double from, double length) {
    for (int cell = 0; cell < function.firstOperation; cell++) {
      cells[cell] = registers[function.registers[cell]];
      low[cell] = cells[cell];
      high[cell] = cells[cell];
    }
    return GaussLobattoQuadrature.integrate(this::valueAt, this::staysWithin, from, length);
  }

  private double valueAt(double time) {
    cells[RightHandSide.TIME] = time;
    function.evaluate(cells);
    validator.accept(cells[result]);
    return cells[result];
  }

  private boolean staysWithin(double from, double to, double least, double most) {
    low[RightHandSide.TIME] = from;
    high[RightHandSide.TIME] = to;
    function.enclose(low, high);
    return !(low[result] < least || high[result] > most);
  }
}
