package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One quantity that a solver computes, such as {@code steady(#P)}. Measures are arithmetic on
 * these.
 */
public final class Query implements Expression {
  /** The measure functions of the language. */
  public enum Kind {
    /** {@code steady(f)}: the steady-state mean of a function of the marking. */
    STEADY,
    /** {@code throughput(T)}: the steady-state firings of some transitions per time unit. */
    THROUGHPUT,
    /** {@code at(f, t)}: the mean of f at the time t. */
    AT,
    /** {@code accumulated(f, t)}: the mean of the integral of f over [0, t]. */
    ACCUMULATED,
    /** {@code average(f, t)}: the accumulated reward, divided by t. */
    AVERAGE,
    /** {@code firings(T, t)}: the mean number of firings in [0, t]. */
    FIRINGS,
    /** {@code reliability(up, t)}: the probability that a condition holds throughout [0, t]. */
    RELIABILITY,
    /** {@code unreliability(up, t)}: the probability that the condition has failed by t. */
    UNRELIABILITY,
    /** {@code mttf(up)}: the mean time until the condition first fails. */
    MTTF,
    /** {@code mut(up)}: the mean up time, in the steady state. */
    MUT,
    /** {@code mdt(up)}: the mean down time, in the steady state. */
    MDT,
    /** {@code mtbf(up)}: the mean time between failures, which is the sum of the two. */
    MTBF;

    /** Whether its subject is a transition, not a function of the marking. */
    public boolean countsFirings() {
      return switch (this) {
        case THROUGHPUT, FIRINGS -> true;
        case STEADY, AT, ACCUMULATED, AVERAGE, RELIABILITY, UNRELIABILITY, MTTF, MUT, MDT, MTBF ->
            false;
      };
    }

    /** Whether its subject is a condition, {@code up}, whose failures it asks about. */
    public boolean watchesFailures() {
      return switch (this) {
        case RELIABILITY, UNRELIABILITY, MTTF, MUT, MDT, MTBF -> true;
        case STEADY, THROUGHPUT, AT, ACCUMULATED, AVERAGE, FIRINGS -> false;
      };
    }

    /** Whether it takes a time. */
    public boolean isTransient() {
      return switch (this) {
        case AT, ACCUMULATED, AVERAGE, FIRINGS, RELIABILITY, UNRELIABILITY -> true;
        case STEADY, THROUGHPUT, MTTF, MUT, MDT, MTBF -> false;
      };
    }

    /** The function's name in the language. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The times of a transient query, and how they are written. */
  record Times(List<Double> values, boolean curve, Formula written) {
    static final Times NONE = new Times(List.of(), false, Formula.of(0));
  }

  private final Kind kind;
  private final @Nullable Expression reward;
  private final List<Transition> transitions;
  private final Times times;

  Query(Kind kind, @Nullable Expression reward, List<Transition> transitions, Times times) {
    this.kind = kind;
    this.reward = reward;
    this.transitions = transitions;
    this.times = times;
  }

  /** What is asked. */
  public Kind kind() {
    return kind;
  }

  /** The function of the marking that it asks about; not for a kind that counts firings. */
  public Expression reward() {
    if (reward == null) {
      throw new IllegalStateException(this + " counts firings");
    }
    return reward;
  }

  /** The transitions whose firings it adds up; none unless its kind counts firings. */
  public List<Transition> transitions() {
    return transitions;
  }

  /** Its times, in the order written; none unless it is transient. */
  public List<Double> times() {
    return times.values();
  }

  /** Whether its time is a list or a range. */
  public boolean isCurve() {
    return times.curve();
  }

  Formula formula() {
    List<Formula> names =
        transitions.stream().<Formula>map(transition -> Formula.name(transition.name())).toList();
    Formula subject =
        !kind.countsFirings()
            ? ExpressionText.formula(reward())
            : names.size() == 1 ? names.get(0) : new Formula.Sequence(names, Location.NONE);
    return kind.isTransient()
        ? Formula.call(kind.toString(), subject, times.written())
        : Formula.call(kind.toString(), subject);
  }

  @Override
  public String toString() {
    return formula().toString();
  }
}
