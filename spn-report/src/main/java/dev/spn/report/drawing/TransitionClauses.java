package dev.spn.report.drawing;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import java.util.ArrayList;
import java.util.List;

/** The text for those properties of a transition that its symbol does not show. */
public final class TransitionClauses {
  private TransitionClauses() {}

  /** Its timing, and each clause that is not at its default, as the language writes them. */
  public static List<String> clauses(Transition transition) {
    List<String> clauses = new ArrayList<>();
    clauses.add(
        transition
            .delay()
            .map(delay -> delay.assumed() ? "no timing" : delay.toString())
            .orElse("immediate"));
    transition.guard().ifPresent(guard -> clauses.add("when " + guard));
    addUnlessOne(clauses, "weight", transition.weight());
    addUnlessOne(clauses, "priority", transition.priority());
    addUnlessOne(clauses, "servers", transition.servers());
    transition.drops().ifPresent(clock -> clauses.add("drops " + clock));
    transition.policy().ifPresent(policy -> clauses.add("policy " + policy));
    transition.assignments().forEach(assignment -> clauses.add("sets " + assignment));
    if (transition.blocksAfter()) {
      clauses.add("blocking after");
    }
    return clauses;
  }

  private static void addUnlessOne(List<String> clauses, String keyword, Expression value) {
    if (!value.equals(new Expression.Constant(1))) {
      clauses.add(
          keyword
              + " "
              + (Double.isInfinite(value.constantValue().orElse(0)) ? "inf" : value.toString()));
    }
  }
}
