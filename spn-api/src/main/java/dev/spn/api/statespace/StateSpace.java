package dev.spn.api.statespace;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import java.util.List;
import java.util.OptionalInt;

/** The tangible reachability graph of a net. It may be shared between threads. */
public interface StateSpace {
  /** The net. */
  Net net();

  /** The number of states. */
  int size();

  /** The numbers of its markings, edges and deadlocks. */
  StateCounts counts();

  /** A new array that holds a state's marking. */
  int[] marking(int state);

  /** The state with this marking, if it is reachable and tangible. */
  OptionalInt find(int[] marking);

  /**
   * The probability of starting in a state. Several states have a positive one if the initial
   * marking is vanishing.
   */
  double initialProbability(int state);

  /** The edges out of a state. They are worked out anew from its marking. */
  List<Edge> edges(int state);

  /**
   * A timed firing, and the immediate ones that follow it.
   *
   * @param transition the timed transition
   * @param target the state that is reached
   * @param probability the chance that the immediate firings end there; 1 if there are none
   */
  record Edge(Transition transition, int target, double probability) {}
}
