package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One number or curve that a solver computes, such as {@code steady(#P)}. Measures are arithmetic
 * on these.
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
    MTBF,
    /**
     * {@code mean(X)}: the mean of a {@link Quantity} that is neither scaled nor shifted. Where a
     * kind above asks the same, as {@code mttf} does of a lifetime, the query has that kind.
     */
    MEAN,
    /** {@code variance(X)}. */
    VARIANCE,
    /**
     * {@code cdf(X, x)}: P(X ≤ x). That of a plain lifetime has the kind {@link #UNRELIABILITY}.
     */
    CDF,
    /** {@code tail(X, x)}: P(X > x). That of a plain lifetime has the kind {@link #RELIABILITY}. */
    TAIL,
    /** {@code quantile(X, p)}: the least x with P(X ≤ x) ≥ p. */
    QUANTILE,
    /** {@code distribution(X)}: the probability of each value of a whole-number quantity. */
    DISTRIBUTION,
    /**
     * {@code until(a, b, t1, t2)}: the probability that b holds at a time in [t1, t2], and a at all
     * times before that.
     */
    UNTIL;

    /** Whether its subject is a {@link Quantity}. */
    public boolean isStatistic() {
      return switch (this) {
        case MEAN, VARIANCE, CDF, TAIL, QUANTILE, DISTRIBUTION -> true;
        case STEADY,
            THROUGHPUT,
            AT,
            ACCUMULATED,
            AVERAGE,
            FIRINGS,
            RELIABILITY,
            UNRELIABILITY,
            MTTF,
            MUT,
            MDT,
            MTBF,
            UNTIL ->
            false;
      };
    }

    /** Whether its subject is a transition, not a function of the marking. */
    public boolean countsFirings() {
      return switch (this) {
        case THROUGHPUT, FIRINGS -> true;
        case STEADY,
            AT,
            ACCUMULATED,
            AVERAGE,
            RELIABILITY,
            UNRELIABILITY,
            MTTF,
            MUT,
            MDT,
            MTBF,
            MEAN,
            VARIANCE,
            CDF,
            TAIL,
            QUANTILE,
            DISTRIBUTION,
            UNTIL ->
            false;
      };
    }

    /** Whether its subject is a condition, {@code up}, whose failures it asks about. */
    public boolean watchesFailures() {
      return switch (this) {
        case RELIABILITY, UNRELIABILITY, MTTF, MUT, MDT, MTBF -> true;
        case STEADY,
            THROUGHPUT,
            AT,
            ACCUMULATED,
            AVERAGE,
            FIRINGS,
            MEAN,
            VARIANCE,
            CDF,
            TAIL,
            QUANTILE,
            DISTRIBUTION,
            UNTIL ->
            false;
      };
    }

    /** Whether it takes a subject and a time, and nothing else. */
    public boolean isTransient() {
      return switch (this) {
        case AT, ACCUMULATED, AVERAGE, FIRINGS, RELIABILITY, UNRELIABILITY -> true;
        case STEADY,
            THROUGHPUT,
            MTTF,
            MUT,
            MDT,
            MTBF,
            MEAN,
            VARIANCE,
            CDF,
            TAIL,
            QUANTILE,
            DISTRIBUTION,
            UNTIL ->
            false;
      };
    }

    /** The function's name in the language. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Kind kind;
  private final @Nullable Expression reward;
  private final List<Transition> transitions;
  private final @Nullable Quantity quantity;
  private final List<Query> operands;
  private final PointList times;

  /** The levels of a statistic, or the start times of {@code until}. */
  private final PointList second;

  /** A query whose subject is a function of the marking, or some transitions. */
  Query(Kind kind, @Nullable Expression reward, List<Transition> transitions, PointList times) {
    this.kind = kind;
    this.reward = reward;
    this.transitions = transitions;
    this.quantity = null;
    this.operands = List.of(this);
    this.times = times;
    this.second = PointList.NONE;
  }

  /** A statistic. */
  Query(Kind kind, Quantity quantity, PointList levels) {
    this.kind = kind;
    this.reward = null;
    this.transitions = List.of();
    this.quantity = quantity;
    this.operands =
        Stream.concat(quantity.reward().stream(), quantity.condition().stream()).toList();
    this.times = quantity.times();
    this.second = levels;
  }

  /** {@code until}. */
  Query(Query holding, Query target, PointList startTimes, PointList times) {
    this.kind = Kind.UNTIL;
    this.reward = null;
    this.transitions = List.of();
    this.quantity = null;
    this.operands = List.of(holding, target);
    this.times = times;
    this.second = startTimes;
  }

  /** What is asked. */
  public Kind kind() {
    return kind;
  }

  /**
   * The function of the marking that it asks about. It is not for a kind that counts firings, nor
   * for a statistic or {@code until}, whose functions are those of their {@link #operands}.
   */
  public Expression reward() {
    if (reward == null) {
      throw new IllegalStateException(
          this + (kind.countsFirings() ? " counts firings" : " has operands"));
    }
    return reward;
  }

  /** The transitions whose firings it adds up; none unless its kind counts firings. */
  public List<Transition> transitions() {
    return transitions;
  }

  /** The random variable of a statistic; not for another kind. */
  public Quantity quantity() {
    if (quantity == null) {
      throw new IllegalStateException(this + " is no statistic");
    }
    return quantity;
  }

  /**
   * What it reads of the net, as queries that each have a {@link #reward} or {@link #transitions}.
   * For a statistic these are the reward and the condition of its quantity, and for {@code until(a,
   * b)} they are {@code mttf(a)} and {@code mttf(b)}. Any other query is its own operand.
   */
  public List<Query> operands() {
    return operands;
  }

  /** Whether it asks about the steady state. */
  public boolean isSteadyState() {
    return switch (kind) {
      case STEADY, THROUGHPUT, MUT, MDT, MTBF -> true;
      case AT, ACCUMULATED, AVERAGE, FIRINGS, RELIABILITY, UNRELIABILITY, MTTF, UNTIL -> false;
      case MEAN, VARIANCE, CDF, TAIL, QUANTILE, DISTRIBUTION ->
          quantity().kind() == Quantity.Kind.STEADY || quantity().kind() == Quantity.Kind.RESPONSE;
    };
  }

  /**
   * Its time at each of its points, in the order written; none if it has no time. For {@code until}
   * this is t2, which may be infinite.
   */
  public List<Double> times() {
    return times.atEachOf(pointCount());
  }

  /** The x of {@code cdf} or {@code tail}, or the p of {@code quantile}, at each of its points. */
  public List<Double> levels() {
    return kind == Kind.UNTIL ? List.of() : second.atEachOf(pointCount());
  }

  /** The t1 of {@code until} at each of its points, which is 0 unless it is written. */
  public List<Double> startTimes() {
    return kind != Kind.UNTIL
        ? List.of()
        : second.values().isEmpty()
            ? Collections.nCopies(pointCount(), 0.0)
            : second.atEachOf(pointCount());
  }

  /**
   * How many estimates answer it: one for each item of its list or range, or else one. A {@code
   * distribution} has as many as its solver finds values.
   */
  public int pointCount() {
    return Math.max(1, points().values().size());
  }

  /** Whether one of its arguments is a list or a range, or it is a {@code distribution}. */
  public boolean isCurve() {
    return times.isCurve() || second.isCurve() || kind == Kind.DISTRIBUTION;
  }

  /** The argument that is a list or a range, if one is. */
  PointList points() {
    return second.isCurve() ? second : times.isCurve() ? times : PointList.NONE;
  }

  Formula formula() {
    List<Formula> arguments = new ArrayList<>();
    if (quantity != null) {
      arguments.add(quantity.formula());
    } else {
      operands.forEach(operand -> arguments.add(operand.subject()));
    }
    if (!second.values().isEmpty()) {
      arguments.add(second.written());
    }
    boolean isForEver =
        second.values().isEmpty() && times.written().equals(Formula.of(Double.POSITIVE_INFINITY));
    if (kind.isTransient() || (kind == Kind.UNTIL && !isForEver)) {
      arguments.add(times.written());
    }
    if (times.axis() == Measure.Axis.LEVEL) {
      return Formula.call(
          (kind == Kind.RELIABILITY ? Kind.TAIL : Kind.CDF).toString(),
          Formula.call(Quantity.Kind.LIFETIME.toString(), subject()),
          times.written());
    }
    return new Formula.Call(Formula.name(kind.toString()), arguments, Location.NONE);
  }

  /** Its function, or its transitions, as they are written. */
  Formula subject() {
    List<Formula> names =
        transitions.stream().<Formula>map(transition -> Formula.name(transition.name())).toList();
    return !kind.countsFirings()
        ? ExpressionText.formula(reward())
        : names.size() == 1 ? names.get(0) : new Formula.Sequence(names, Location.NONE);
  }

  @Override
  public String toString() {
    return formula().toString();
  }
}
