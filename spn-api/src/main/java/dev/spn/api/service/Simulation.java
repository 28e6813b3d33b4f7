package dev.spn.api.service;

import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import java.util.Optional;

/**
 * One sample path of a net, which the caller advances step by step. It is for one thread. A name
 * that the net lacks, or a value out of range, throws an {@link IllegalArgumentException}.
 */
public interface Simulation {
  /** Is told of each event on the path. It may read the simulation, but must not step it. */
  interface Listener {
    /**
     * A transition has fired. {@link #markingChanged} has already been called for each place that
     * it changed.
     */
    default void fired(double time, Transition transition) {}

    /** A place's tokens have changed, by a firing or from outside. */
    default void markingChanged(double time, Place place, int before, int after) {}
  }

  /** The net. */
  Net net();

  /** The current model time. */
  double time();

  /** A new array that holds the marking. After a single step it may be vanishing. */
  int[] marking();

  /** The tokens in a place. */
  int tokens(String place);

  /** The value of a continuous variable. */
  double variable(String name);

  /** The firings so far. */
  long firings();

  /** Fires the next transition, immediate or timed; empty if none ever will. */
  default Optional<Transition> step() {
    return step(Double.POSITIVE_INFINITY);
  }

  /** Fires the next transition if it is due by a time, and otherwise goes to that time. */
  Optional<Transition> step(double limit);

  /**
   * Fires every transition that is due at or before a time, and moves the clock there. Stopping on
   * the way does not change the path, except by the error of integration in a hybrid net.
   */
  default void advanceTo(double time) {
    Optional<Transition> fired = step(time);
    while (fired.isPresent()) {
      fired = step(time);
    }
  }

  /** Sets a place's tokens. Clocks react as they would to a firing that made this change. */
  void setTokens(String place, int tokens);

  /** Sets a continuous variable, as a firing would. One with no equation is a plain input. */
  void setVariable(String name, double value);

  /**
   * Sets a parameter, for the rates, guards, weights and rewards from now on. Delays that are
   * running keep their deadlines, unless they are exponential. Where a measure uses the parameter
   * outside its queries, it keeps the initial value.
   */
  void setParameter(String name, double value);

  /**
   * The value of a measure on this path so far. A transient query is taken at the current time, and
   * a steady-state query as the average since time 0. It is NaN while it has no value, as an {@code
   * mttf} is before the failure.
   */
  double runningValue(String measure);

  /** Adds a listener. */
  void addListener(Listener listener);
}
