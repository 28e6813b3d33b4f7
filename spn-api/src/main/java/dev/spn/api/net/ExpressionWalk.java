package dev.spn.api.net;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Traversals of an expression. Lets make it a graph with shared nodes, so each node is entered
 * once, to keep the time linear in the length of the text.
 */
final class ExpressionWalk {
  private ExpressionWalk() {}

  /** The tokens, clocks, variables and queries in an expression, from left to right. */
  static List<Expression> leaves(Expression expression) {
    List<Expression> leaves = new ArrayList<>();
    collect(expression, leaves, Collections.newSetFromMap(new IdentityHashMap<>(4)));
    return leaves;
  }

  private static void collect(
      Expression expression, List<Expression> leaves, Set<Expression> seen) {
    if (expression instanceof Expression.Constant
        || expression instanceof Parameter
        || !seen.add(expression)) {
      return;
    }
    if (expression instanceof Let let) {
      collect(let.definition(), leaves, seen);
    } else if (expression instanceof Expression.Operation operation) {
      for (Expression operand : operation.operands()) {
        collect(operand, leaves, seen);
      }
    } else {
      leaves.add(expression);
    }
  }

  /** How deep a recursion over the expression goes. */
  static int depth(Expression expression) {
    if (expression instanceof Let let) {
      return let.depth();
    }
    int deepest = 0;
    if (expression instanceof Expression.Operation operation) {
      for (Expression operand : operation.operands()) {
        deepest = Math.max(deepest, depth(operand));
      }
    }
    return deepest + 1;
  }
}
