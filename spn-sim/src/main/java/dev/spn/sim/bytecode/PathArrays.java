package dev.spn.sim.bytecode;

/** The arrays of one path that its {@link CompiledTasks} work on in place. */
public class PathArrays {
  final int[] marking;
  final double[] values;
  final double[] rates;
  final boolean[] wasEnabled;
  final long[] waiting;

  /**
   * Refers to these arrays, without copying them.
   *
   * @param marking the tokens of each place
   * @param values the value of each register
   * @param rates the nodes of the sum tree of the racing transitions
   * @param wasEnabled whether each transition has been noted as enabled; only read
   * @param waiting a bit for each task in the worklist
   */
  public PathArrays(
      int[] marking, double[] values, double[] rates, boolean[] wasEnabled, long[] waiting) {
    this.marking = marking;
    this.values = values;
    this.rates = rates;
    this.wasEnabled = wasEnabled;
    this.waiting = waiting;
  }
}
