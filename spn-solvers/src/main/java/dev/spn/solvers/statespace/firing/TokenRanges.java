package dev.spn.solvers.statespace.firing;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Let;
import dev.spn.api.net.Transition;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The range of tokens that each place must hold for a transition to be enabled. The ranges come
 * from fixed arcs, from capacities, and from the conjuncts of the guard that compare one place with
 * a constant.
 *
 * <p>Skipping a transition outside its ranges hides no error. One false conjunct makes a guard
 * false even if another is NaN, and the firing rule then looks at neither weights nor rate.
 */
final class TokenRanges {
  private final Map<Integer, Range> byPlace = new TreeMap<>();

  /** The lets that are required to be true, and false. Each is read once, however often used. */
  private final Set<Let> trueLets = new HashSet<>();

  private final Set<Let> falseLets = new HashSet<>();
  private boolean coversGuard = true;

  /** From {@code least} to {@code most} tokens, inclusive. It may be empty. */
  record Range(int place, long least, long most) {}

  TokenRanges(Transition transition) {
    for (Incidence incidence : transition.incidences()) {
      restrict(incidence.place().index(), incidence.least(), incidence.most());
    }
    if (transition.guard().isPresent()) {
      require(transition.guard().get(), true);
    }
  }

  /** The ranges, one at most for a place. */
  Collection<Range> ranges() {
    return byPlace.values();
  }

  /** Whether the guard, if there is one, holds in every marking within the ranges. */
  boolean coversGuard() {
    return coversGuard;
  }

  /** Narrows the ranges towards the markings in which a condition has this truth value. */
  private void require(Expression condition, boolean truth) {
    if (condition instanceof Let let) {
      if ((truth ? trueLets : falseLets).add(let)) {
        require(let.definition(), truth);
      }
    } else if (condition instanceof Expression.Tokens) {
      coversGuard &= compare(condition, Operator.NOT_EQUAL, new Expression.Constant(0), truth);
    } else if (condition instanceof Expression.Operation operation) {
      require(operation.operator(), operation.operands(), truth);
    } else {
      coversGuard = false;
    }
  }

  private void require(Operator operator, List<Expression> operands, boolean truth) {
    if (operator == Operator.NOT) {
      require(operands.get(0), !truth);
    } else if (operator == (truth ? Operator.AND : Operator.OR)) {
      for (Expression operand : operands) {
        require(operand, truth);
      }
    } else if (operator.isComparison() && operands.size() == 2) {
      coversGuard &=
          compare(operands.get(0), operator, operands.get(1), truth)
              || compare(operands.get(1), converse(operator), operands.get(0), truth);
    } else {
      coversGuard = false;
    }
  }

  /** The comparison that means the same with its operands swapped. */
  private static Operator converse(Operator comparison) {
    return switch (comparison) {
      case LESS -> Operator.GREATER;
      case AT_MOST -> Operator.AT_LEAST;
      case GREATER -> Operator.LESS;
      case AT_LEAST -> Operator.AT_MOST;
      default -> comparison;
    };
  }

  /**
   * Narrows a place's range to where a comparison has this truth value. Returns false, and changes
   * nothing, unless a place is on the left, a number on the right, and those tokens form one range.
   */
  private boolean compare(Expression left, Operator comparison, Expression right, boolean truth) {
    if (!(left instanceof Expression.Tokens tokens)) {
      return false;
    }
    double bound = right.constantValue().orElse(Double.NaN);
    if (!Double.isFinite(bound)) {
      return false;
    }
    boolean holdsBelow = (comparison.apply(0, 1, 0) != 0) == truth;
    boolean holdsAt = (comparison.apply(1, 1, 0) != 0) == truth;
    boolean holdsAbove = (comparison.apply(2, 1, 0) != 0) == truth;
    // No count of tokens is below 0, so "not 0" is one range.
    holdsBelow &= bound > 0;
    if (holdsBelow && holdsAbove) {
      return false;
    }
    double least = holdsAt ? Math.ceil(bound) : Math.floor(bound) + 1;
    double most = holdsAt ? Math.floor(bound) : Math.ceil(bound) - 1;
    restrict(
        tokens.place(), holdsBelow ? 0 : (long) least, holdsAbove ? Long.MAX_VALUE : (long) most);
    return true;
  }

  private void restrict(int place, long least, long most) {
    Range old = byPlace.getOrDefault(place, new Range(place, 0, Integer.MAX_VALUE));
    byPlace.put(place, new Range(place, Math.max(old.least, least), Math.min(old.most, most)));
  }
}
