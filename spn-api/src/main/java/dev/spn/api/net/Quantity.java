package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A random variable, which has a value on each path of the net: {@code scale() * X + shift()},
 * where the {@link #kind} says what X is. A statistic, such as {@code quantile}, makes it a {@link
 * Query}. Its time, if it has one, is among the {@linkplain Query#times times} of that query.
 */
public final class Quantity {
  /**
   * A value counts as equal to a level if they differ by less than this share of the larger of the
   * level and the {@link #shift}. Rounding would else decide on which side of a level the paths
   * fall that meet it exactly, as those with no downtime meet an uptime of 100%.
   */
  public static final double LEVEL_TOLERANCE = 1e-12;

  /** The random variables of the language. */
  public enum Kind {
    /** {@code lifetime(up)}: the time until the {@link #condition} first fails. */
    LIFETIME,
    /** {@code response(P, Q)}: in the steady state, the time that a token stays in the places. */
    RESPONSE,
    /** {@code total(f, t)}: the integral of f up to a time, or until the condition fails. */
    TOTAL,
    /** {@code count(T, t)}: the firings up to a time, or until the condition fails. */
    COUNT,
    /** {@code value(f, t)}: f at a time, or in the first marking in which the condition fails. */
    VALUE,
    /** A bare {@code f}: its value at a random instant of the steady state. */
    STEADY;

    /** The function's name in the language; a bare f has none. */
    @Override
    public String toString() {
      return this == STEADY ? "" : name().toLowerCase(Locale.ROOT);
    }
  }

  private final Kind kind;
  private final @Nullable Query reward;
  private final @Nullable Query condition;
  private final List<Place> places;
  private final PointList times;
  private final double scale;
  private final double shift;
  private final Formula written;

  Quantity(
      Kind kind,
      @Nullable Query reward,
      @Nullable Query condition,
      List<Place> places,
      PointList times,
      Formula written) {
    this.kind = kind;
    this.reward = reward;
    this.condition = condition;
    this.places = places;
    this.times = times;
    this.scale = 1;
    this.shift = 0;
    this.written = written;
  }

  /** Scales and shifts one that is neither scaled nor shifted. */
  Quantity(Quantity plain, double scale, double shift, Formula written) {
    this.kind = plain.kind;
    this.reward = plain.reward;
    this.condition = plain.condition;
    this.places = plain.places;
    this.times = plain.times;
    this.scale = scale;
    this.shift = shift;
    this.written = written;
  }

  /** What X is. */
  public Kind kind() {
    return kind;
  }

  /**
   * Its function f, as {@code steady(f)}, or its transitions, as {@code throughput(T)}. For a
   * response time, f is the number of tokens in its places. A lifetime has none.
   */
  public Optional<Query> reward() {
    return Optional.ofNullable(reward);
  }

  /** The condition whose first failure ends it, as {@code mttf(up)}, if there is one. */
  public Optional<Query> condition() {
    return Optional.ofNullable(condition);
  }

  /** The places of a response time, and else none. */
  public List<Place> places() {
    return places;
  }

  /** The factor of X. It is finite, and may be negative or 0. */
  public double scale() {
    return scale;
  }

  /** The finite term that is added to the scaled X. */
  public double shift() {
    return shift;
  }

  PointList times() {
    return times;
  }

  Formula formula() {
    return written;
  }

  @Override
  public String toString() {
    return written.toString();
  }
}
