package dev.spn.core.compiler;

import dev.spn.api.service.FiringRule;

/** The firing rule for one thread: the net's shared tables, with registers of its own. */
final class TableRule implements FiringRule {
  private static final double[] NO_REGISTERS = new double[0];

  private final EnablingTable immediates;
  private final EnablingTable timed;
  private final FiringEffect[] effects;
  private final double[] immediateRegisters;
  private final double[] timedRegisters;
  private final double[][] effectRegisters;
  private double time;

  TableRule(EnablingTable immediates, EnablingTable timed, FiringEffect[] effects) {
    this.immediates = immediates;
    this.timed = timed;
    this.effects = effects;
    immediateRegisters = immediates.newRegisters();
    timedRegisters = timed.newRegisters();
    effectRegisters = new double[effects.length][];
    for (int i = 0; i < effects.length; i++) {
      StraightLineProgram program = effects[i].program;
      effectRegisters[i] = program == null ? NO_REGISTERS : program.newRegisters();
    }
  }

  @Override
  public void setTime(double time) {
    this.time = time;
  }

  @Override
  public int immediates(int[] marking, int[] transitions, double[] weights) {
    return immediates.enabled(marking, time, immediateRegisters, transitions, weights);
  }

  @Override
  public int timed(int[] marking, int[] transitions, double[] rates) {
    return timed.enabled(marking, time, timedRegisters, transitions, rates);
  }

  @Override
  public void fire(int transition, int[] marking, int[] successor) {
    effects[transition].apply(marking, time, effectRegisters[transition], successor);
  }
}
