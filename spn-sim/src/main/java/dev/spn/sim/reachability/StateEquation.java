package dev.spn.sim.reachability;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NoFeasibleSolutionException;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;

/**
 * What the state equation rules out in a cone of influence: firing counts x ≥ 0 change the marking
 * by Cx, where C is the incidence matrix, whatever the guards and the delays. Each question is a
 * linear program. Places with an arc of varying weight are left unconstrained.
 */
public final class StateEquation {
  /** The simplex tableau is dense, so a larger matrix is only looked at row by row. */
  private static final long MAX_ENTRIES = 40_000;

  private static final int MAX_PIVOTS = 2000;

  private final List<Transition> transitions;

  /** For each place, what a firing of each transition adds to it. */
  private final Map<Place, Map<Transition, Integer>> rows = new LinkedHashMap<>();

  /** Leaves out the transitions that a constant guard or rate switches off. */
  public StateEquation(CompiledNet compiled, ConeOfInfluence cone) {
    transitions =
        cone.transitions().stream()
            .filter(each -> !isZero(each.guard()) && !isZero(compiled.rate(each)))
            .toList();
    Set<Place> free = new HashSet<>();
    for (Transition transition : transitions) {
      transition.incidences().forEach(incidence -> add(transition, incidence, free));
    }
    rows.keySet().removeIf(place -> free.contains(place) || !cone.contains(place));
  }

  private static boolean isZero(Optional<Expression> formula) {
    return formula.map(Expression::constantValue).equals(Optional.of(OptionalDouble.of(0)));
  }

  private void add(Transition transition, Incidence incidence, Set<Place> free) {
    if (incidence.change().isEmpty()) {
      free.add(incidence.place());
    } else {
      rows.computeIfAbsent(incidence.place(), place -> new HashMap<>())
          .put(transition, incidence.change().getAsInt());
    }
  }

  /** Whether a transition is in no T-semiflow, so that no firings can undo one of its own. */
  public boolean isIrreversible(Transition transition) {
    for (Map<Transition, Integer> row : rows.values()) {
      int sign = Integer.signum(row.getOrDefault(transition, 0));
      if (sign != 0 && row.values().stream().noneMatch(other -> Integer.signum(other) == -sign)) {
        return true;
      }
    }
    return transitions.contains(transition)
        && !mayBeFeasible(Relationship.EQ, Map.of(transition, 1));
  }

  /** Whether firings may add to a place and take from none, as they do if it is unbounded. */
  public boolean mayGrow(Place place) {
    Map<Transition, Integer> row = rows.get(place);
    return row == null
        || (row.values().stream().anyMatch(change -> change > 0)
            && mayBeFeasible(Relationship.GEQ, row));
  }

  /**
   * False only if no x ≥ 0 has Cx in this relationship to 0, and a positive product with the
   * target.
   */
  private boolean mayBeFeasible(Relationship toZero, Map<Transition, Integer> target) {
    if ((long) rows.size() * (rows.size() + transitions.size()) > MAX_ENTRIES) {
      return true;
    }
    List<LinearConstraint> constraints = new ArrayList<>();
    rows.values().forEach(row -> constraints.add(new LinearConstraint(dense(row), toZero, 0)));
    constraints.add(new LinearConstraint(dense(target), Relationship.GEQ, 1));
    try {
      new SimplexSolver()
          .optimize(
              new MaxIter(MAX_PIVOTS),
              new LinearObjectiveFunction(new double[transitions.size()], 0),
              new LinearConstraintSet(constraints),
              new NonNegativeConstraint(true));
      return true;
    } catch (MathIllegalStateException e) {
      return !(e instanceof NoFeasibleSolutionException);
    }
  }

  private double[] dense(Map<Transition, Integer> row) {
    return transitions.stream().mapToDouble(each -> row.getOrDefault(each, 0)).toArray();
  }
}
