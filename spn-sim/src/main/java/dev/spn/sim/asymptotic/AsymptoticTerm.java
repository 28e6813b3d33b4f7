package dev.spn.sim.asymptotic;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The abstract value of a subformula for large x. It is either a <em>line</em>, slope · x plus a
 * periodic offset of which only the bounds are kept, or a <em>curve</em>, whose bounds are computed
 * for each x.
 */
final class AsymptoticTerm {
  final double slope;
  final Estimate offset;
  final Set<Double> periods;

  private final @Nullable DoubleFunction<Estimate> curve;

  /** The last bounds that were computed, so that a shared term is computed once for each x. */
  private Estimate bounds;

  private double boundsAt = Double.NaN;

  private AsymptoticTerm(
      double slope,
      Estimate offset,
      Set<Double> periods,
      @Nullable DoubleFunction<Estimate> curve) {
    this.slope = slope;
    this.offset = offset;
    this.periods = periods;
    this.curve = curve;
    bounds = offset;
  }

  static AsymptoticTerm constant(double value) {
    return line(0, Estimate.exact(value), Set.of());
  }

  static AsymptoticTerm line(double slope, Estimate offset, Set<Double> periods) {
    return new AsymptoticTerm(slope, offset, periods, null);
  }

  static AsymptoticTerm curve(Operator operator, AsymptoticTerm... operands) {
    return new AsymptoticTerm(
        0,
        Estimate.exact(0),
        periodsOf(operands),
        x -> apply(operator, Stream.of(operands).map(term -> term.at(x)).toArray(Estimate[]::new)));
  }

  static Set<Double> periodsOf(AsymptoticTerm... terms) {
    Set<Double> periods = new HashSet<>();
    Stream.of(terms).forEach(term -> periods.addAll(term.periods));
    return periods;
  }

  /** The same function, with other periods over which it has to be observed. */
  AsymptoticTerm withPeriods(Set<Double> others) {
    return new AsymptoticTerm(slope, offset, others, curve == null ? null : this::at);
  }

  boolean isLine() {
    return curve == null;
  }

  boolean isPeriodic() {
    return isLine() && slope == 0;
  }

  boolean isConstant() {
    return isPeriodic() && isPoint(offset);
  }

  /** Its bounds at x, over all the phases of its periodic parts. */
  Estimate at(double x) {
    if (x != boundsAt) {
      bounds =
          curve == null ? apply(Operator.ADD, Estimate.exact(slope * x), offset) : curve.apply(x);
      boundsAt = x;
    }
    return bounds;
  }

  static Estimate between(double a, double b) {
    return new Estimate(a / 2 + b / 2, Math.min(a, b), Math.max(a, b), Accuracy.BOUNDED);
  }

  static boolean isPoint(Estimate range) {
    return !(range.lower() < range.upper());
  }

  /**
   * Interval arithmetic that adds no rounding margin where all operands are points. Operands beyond
   * the operator's arity are ignored.
   */
  static Estimate apply(Operator operator, Estimate... operands) {
    if (Stream.of(operands).allMatch(AsymptoticTerm::isPoint)) {
      int last = operands.length - 1;
      return Estimate.exact(
          operator.apply(
              operands[0].value(), operands[Math.min(1, last)].value(), operands[last].value()));
    }
    List<Expression> leaves =
        IntStream.range(0, operator.arity())
            .<Expression>mapToObj(i -> new Expression.Tokens(i, ""))
            .toList();
    return new Expression.Operation(operator, leaves)
        .estimate(leaf -> operands[((Expression.Tokens) leaf).place()]);
  }
}
