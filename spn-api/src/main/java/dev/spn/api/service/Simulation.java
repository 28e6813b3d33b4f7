package dev.spn.api.service;

import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import java.util.Optional;

/**
 * One path of a net, which goes on only when it is told to. It is for one thread. A name that the
 * net lacks, or a value out of range, throws an {@link IllegalArgumentException}.
 */
public interface Simulation {
  /** Hears what happens. It may read the simulation, but must not step it. */
  interface Listener {
    /** A transition has fired. The changes that it made have been told already. */
    default void fired(double time, Transition transition) {}

    /** A place's tokens have changed, by a firing or from outside. */
    default void markingChanged(double time, Place place, int before, int after) {}
  }

  /** The net. */
  Net net();

  /** The clock. */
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
   * Fires all that is due up to a time and at it, and goes there. Stops do not change the path,
   * except by the error of integration in a hybrid net.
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
   * running keep their deadlines, unless they are exponential. Arithmetic between queries keeps the
   * first value.
   */
  void setParameter(String name, double value);

  /**
   * A measure on this path so far. Each time in it is replaced by the clock, and the long run by
   * the time since 0. It is NaN while it has no value, as an {@code mttf} before the failure.
   */
  double runningValue(String measure);

  /** Adds a listener. */
  void addListener(Listener listener);
}
