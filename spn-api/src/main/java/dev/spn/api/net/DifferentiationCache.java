package dev.spn.api.net;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the derivatives of an expression by different parameters have in common: an index of the
 * terms of each long sum by parameter, and the folded values of operands. Without it, the n
 * derivatives of a sum of n parameters would take O(n²) time.
 */
final class DifferentiationCache {
  private static final int LONG_SUM = 16;

  /** A term with more nodes than this is not indexed, which keeps the index as small as the sum. */
  private static final int MAX_NODES = 64;

  private final IdentityHashMap<Expression, Terms> sums = new IdentityHashMap<>();
  private final IdentityHashMap<Expression, Expression> values = new IdentityHashMap<>();

  /** The positions of a sum's terms by the parameters in them, and of those not indexed. */
  private record Terms(Map<Expression, List<Integer>> byParameter, List<Integer> large) {}

  /** The positions, in ascending order, of the terms that may depend on a variable. */
  int[] dependentTerms(Expression.Operation sum, Expression variable) {
    if (sum.operands().size() < LONG_SUM || !(variable instanceof Parameter)) {
      return IntStream.range(0, sum.operands().size()).toArray();
    }
    Terms terms = sums.computeIfAbsent(sum, key -> index(sum.operands()));
    return Stream.concat(
            terms.large.stream(), terms.byParameter.getOrDefault(variable, List.of()).stream())
        .mapToInt(Integer::intValue)
        .sorted()
        .toArray();
  }

  /** An operand as one node, whose value is folded once for all the derivatives that hold it. */
  Expression value(Expression operand) {
    return operand instanceof Expression.Operation
        ? values.computeIfAbsent(operand, key -> new Let("value", operand))
        : operand;
  }

  private static Terms index(List<Expression> operands) {
    Terms terms = new Terms(new HashMap<>(), new ArrayList<>());
    for (int position = 0; position < operands.size(); position++) {
      Set<Expression> parameters = new HashSet<>();
      if (!collectParameters(operands.get(position), parameters)) {
        terms.large.add(position);
        continue;
      }
      for (Expression parameter : parameters) {
        terms.byParameter.computeIfAbsent(parameter, key -> new ArrayList<>(1)).add(position);
      }
    }
    return terms;
  }

  /** Adds the parameters in a term to the set. Returns false if the term is too large to index. */
  private static boolean collectParameters(Expression term, Set<Expression> parameters) {
    Deque<Expression> open = new ArrayDeque<>(List.of(term));
    for (int nodes = 1; !open.isEmpty(); ) {
      Expression node = open.remove();
      List<Expression> parts = List.of();
      if (node instanceof Parameter parameter) {
        parameters.add(parameter);
        parts = List.of(parameter.definition());
      } else if (node instanceof Let let) {
        parts = List.of(let.definition());
      } else if (node instanceof Expression.Operation operation) {
        parts = operation.operands();
      }
      nodes += parts.size();
      if (nodes > MAX_NODES) {
        return false;
      }
      open.addAll(parts);
    }
    return true;
  }
}
