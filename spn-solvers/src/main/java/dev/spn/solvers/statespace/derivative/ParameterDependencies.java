package dev.spn.solvers.statespace.derivative;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Parameter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * An index from each parameter to the owners of the formulas that depend on it, whether directly or
 * through lets and other parameters. A look-up visits only what depends on that parameter.
 *
 * @param <T> what owns a formula, such as a transition
 */
public final class ParameterDependencies<T> {
  /** For each let or parameter, the others whose definitions name it. */
  private final Map<Expression, List<Expression>> namedBy = new HashMap<>();

  private final Map<Expression, List<T>> owners = new HashMap<>();
  private final Set<Expression> indexed = new HashSet<>();

  /** Adds one of an owner's formulas. The rewards of any queries in it are not looked into. */
  public void add(T owner, Expression formula) {
    Deque<Expression> open = new ArrayDeque<>();
    forEachName(
        formula,
        name -> {
          owners.computeIfAbsent(name, key -> new ArrayList<>(1)).add(owner);
          open.add(name);
        });
    while (!open.isEmpty()) {
      Expression outer = open.remove();
      if (indexed.add(outer)) {
        forEachName(
            outer instanceof Let let ? let.definition() : ((Parameter) outer).definition(),
            inner -> {
              namedBy.computeIfAbsent(inner, key -> new ArrayList<>(1)).add(outer);
              open.add(inner);
            });
      }
    }
  }

  private static void forEachName(Expression formula, Consumer<Expression> visitor) {
    if (formula instanceof Expression.Operation operation) {
      operation.operands().forEach(operand -> forEachName(operand, visitor));
    } else if (formula instanceof Let || formula instanceof Parameter) {
      visitor.accept(formula);
    }
  }

  /** The owners that depend on a parameter, in an order that is the same in every run. */
  public Set<T> of(Parameter parameter) {
    Set<T> found = new LinkedHashSet<>();
    Set<Expression> seen = new HashSet<>();
    Deque<Expression> open = new ArrayDeque<>(List.of(parameter));
    while (!open.isEmpty()) {
      Expression name = open.remove();
      if (seen.add(name)) {
        found.addAll(owners.getOrDefault(name, List.of()));
        open.addAll(namedBy.getOrDefault(name, List.of()));
      }
    }
    return found;
  }
}
