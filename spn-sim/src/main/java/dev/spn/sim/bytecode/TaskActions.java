package dev.spn.sim.bytecode;

/**
 * What a task does to a path, once it has looked at the marking. Interpreted and {@linkplain
 * CompiledTasks compiled} tasks end in the same calls, so the rules for clocks, conflicts and
 * rewards exist only once.
 */
public interface TaskActions {
  /** Recomputes a register that is no plain operation, and returns whether its value changed. */
  boolean recompute(int register);

  /** The enabling degree of a transition that has varying arcs. */
  int degree(int transition);

  /** Sets an immediate transition's weight: 0 if it is disabled, and NaN if it is invalid. */
  void setWeight(int transition, double weight);

  /** Notes that a racing transition has a rate other than 0. */
  void noteEnabled(int transition);

  /** Interrupts the clocks beyond an enabling degree, in a marking that may be vanishing. */
  void interruptClocks(int transition, int degree);

  /** Gives a transition the clocks that its enabling degree in a tangible marking calls for. */
  void synchronizeClocks(int transition, int degree);

  /** Takes a reward's new value from its register. */
  void readReward(int reward);
}
