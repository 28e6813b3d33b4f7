package dev.spn.api.service;

/**
 * The enabling and firing rule of a net, for one thread. It allocates nothing: transitions are
 * given by their index, and the caller's arrays for results must have room for all of them. A rate
 * or weight that is negative or NaN, in a marking where it is used, throws a {@link
 * dev.spn.api.source.ModelException}.
 */
public interface FiringRule {
  /** Sets the time that expressions see; it starts at 0. */
  void setTime(double time);

  /**
   * Lists the enabled immediate transitions of the highest priority, with their positive weights.
   *
   * @return how many; 0 if the marking is tangible
   */
  int immediates(int[] marking, int[] transitions, double[] weights);

  /**
   * Lists the enabled timed transitions, each with the total rate of its busy servers, or NaN if
   * its delay is not memoryless. Immediate transitions are not looked at.
   *
   * @return how many
   */
  int timed(int[] marking, int[] transitions, double[] rates);

  /**
   * Writes the marking after an enabled transition's firing into another array.
   *
   * @throws dev.spn.api.result.AnalysisException if a place would hold more than 2^31 - 1 tokens
   */
  void fire(int transition, int[] marking, int[] successor);
}
