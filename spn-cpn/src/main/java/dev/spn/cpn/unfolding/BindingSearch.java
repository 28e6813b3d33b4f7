package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Layout;
import dev.spn.api.source.ModelException;
import dev.spn.cpn.colour.AtomicColourSet;
import dev.spn.cpn.colour.Binding;
import dev.spn.cpn.colour.ColourPattern;
import dev.spn.cpn.colour.StaticEvaluator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds the bindings that can fire. A backtracking search tests each conjunct of a guard as soon as
 * its variables are bound. Then colours are propagated from the initial marking as if tokens were
 * never consumed, and a binding that needs a colour which never arrives is dropped.
 */
final class BindingSearch {
  private static final long MAX_TRIALS = 20_000_000;

  private final StaticEvaluator evaluator;
  private final FlatPlaceIndex places;
  private final List<FlatTransition> all = new ArrayList<>();
  private long trials;
  private long arcs;

  BindingSearch(StaticEvaluator evaluator, FlatPlaceIndex places) {
    this.evaluator = evaluator;
    this.places = places;
  }

  void declare(ColouredNet.TransitionDeclaration transition) {
    List<String> variables = new ArrayList<>();
    List<List<List<String>>> domains = new ArrayList<>();
    for (ColouredNet.Variable variable : transition.variables()) {
      if (variables.contains(variable.name().text())) {
        throw new ModelException(
            variable.name().location(),
            "the variable " + variable.name() + " is declared twice",
            "rename one");
      }
      variables.add(variable.name().text());
      domains.add(
          ColourPattern.product(
              evaluator.colourSets.set(variable.set()).stream().map(AtomicColourSet::all).toList(),
              variable.name().location()));
    }
    transition.arcs().forEach(arc -> places.family(arc.tokens().place()));
    List<List<Formula>> tests = new ArrayList<>();
    variables.forEach(variable -> tests.add(new ArrayList<>()));
    for (Formula part : transition.guard().map(BindingSearch::conjuncts).orElse(List.of())) {
      int last = lastVariable(part, variables);
      // A conjunct with a call is not tested before those to its left, since they may guard it
      // against a colour that it has no value for.
      if (last >= 0) {
        tests.get(hasCall(part) ? Math.max(last, lastTested(tests)) : last).add(part);
      }
    }
    extend(transition, domains, tests, Binding.NONE, 0);
  }

  /** The bindings that are left once all transitions are declared. */
  List<FlatTransition> kept() {
    Deque<FlatTransition> ready = new ArrayDeque<>();
    for (FlatTransition transition : all) {
      for (FlatTransition.FlatArc arc : transition.arcs) {
        if (arc.role() == Layout.Role.INPUT
            && !arc.place().canBeMarked
            && evaluator.value(arc.weight(), transition.binding).orElse(0) > 0) {
          arc.place().waiting.add(transition);
          transition.lacking++;
        }
      }
      if (transition.lacking == 0) {
        ready.add(transition);
      }
    }
    while (!ready.isEmpty()) {
      for (FlatTransition.FlatArc arc : ready.remove().arcs) {
        if (arc.role() == Layout.Role.OUTPUT && !arc.place().canBeMarked) {
          arc.place().canBeMarked = true;
          arc.place().waiting.stream().filter(other -> --other.lacking == 0).forEach(ready::add);
        }
      }
    }
    List<FlatTransition> kept = all.stream().filter(FlatTransition::isKept).toList();
    kept.forEach(transition -> transition.arcs.forEach(arc -> arc.place().isKept = true));
    return kept;
  }

  private void extend(
      ColouredNet.TransitionDeclaration transition,
      List<List<List<String>>> domains,
      List<List<Formula>> tests,
      Binding binding,
      int depth) {
    if (depth == domains.size()) {
      add(new FlatTransition(transition, binding));
      return;
    }
    ColouredNet.Variable variable = transition.variables().get(depth);
    List<AtomicColourSet> sets = evaluator.colourSets.set(variable.set());
    for (List<String> colour : domains.get(depth)) {
      evaluator.cancellation.step();
      if (++trials > MAX_TRIALS) {
        throw new ModelException(
            transition.name().location(),
            "the unfolding has tried more than 20,000,000 bindings",
            "use smaller colour sets, or declare first the variables that `when` narrows down");
      }
      Binding longer = binding.with(variable.name().text(), colour, sets);
      if (tests.get(depth).stream()
          .allMatch(test -> evaluator.value(test, longer).orElse(1) != 0)) {
        extend(transition, domains, tests, longer, depth + 1);
      }
    }
  }

  private void add(FlatTransition transition) {
    for (ColouredNet.ArcDeclaration arc : transition.declaration.arcs()) {
      PlaceFamily family = places.family(arc.tokens().place());
      if (arc.tokens().colours().isEmpty() && !family.sets.isEmpty()) {
        if (arc.role() == Layout.Role.INHIBITOR) {
          continue;
        }
        throw new ModelException(
            arc.tokens().location(),
            "the tokens of "
                + family.declaration.name()
                + " have colours, so the arc must say which",
            "write "
                + family.declaration.name()
                + "(x) with a variable or a colour, or "
                + family.declaration.name()
                + "(all)");
      }
      for (FlatPlace place :
          family.members(
              evaluator.terms.pattern(
                  arc.tokens().colours(), transition.binding, arc.tokens().location()))) {
        evaluator.cancellation.step();
        if (arc.subtracts()) {
          subtract(transition, new FlatTransition.FlatArc(arc.role(), family, place, arc.weight()));
        } else {
          transition.arcs.add(new FlatTransition.FlatArc(arc.role(), family, place, arc.weight()));
        }
      }
    }
    all.add(transition);
    arcs += transition.arcs.size();
    if (all.size() > ColourPattern.LIMIT) {
      throw ColourPattern.tooMany("transitions", transition.name.location());
    }
    if (arcs > 10L * ColourPattern.LIMIT) {
      throw new ModelException(
          transition.name.location(),
          "the unfolding has more than 10,000,000 arcs",
          "use smaller colour sets");
    }
  }

  private void subtract(FlatTransition transition, FlatTransition.FlatArc taken) {
    Predicate<FlatTransition.FlatArc> same =
        arc -> arc.role() == taken.role() && arc.place().equals(taken.place());
    long left =
        transition.arcs.stream()
                .filter(same)
                .mapToLong(arc -> evaluator.whole(arc.weight(), transition.binding))
                .sum()
            - evaluator.whole(taken.weight(), transition.binding);
    transition.arcs.removeIf(same);
    if (left > 0) {
      transition.arcs.add(
          new FlatTransition.FlatArc(
              taken.role(), taken.family(), taken.place(), Formula.of((double) left)));
    }
  }

  private static List<Formula> conjuncts(Formula guard) {
    return guard instanceof Formula.Operation operation && operation.operator() == Operator.AND
        ? operation.operands().stream().flatMap(operand -> conjuncts(operand).stream()).toList()
        : List.of(guard);
  }

  private static boolean hasCall(Formula formula) {
    return formula instanceof Formula.Call
        || formula.parts().stream().anyMatch(BindingSearch::hasCall);
  }

  private static int lastTested(List<List<Formula>> tests) {
    return IntStream.range(0, tests.size())
        .filter(depth -> !tests.get(depth).isEmpty())
        .max()
        .orElse(-1);
  }

  private static int lastVariable(Formula formula, List<String> variables) {
    int last = formula instanceof Formula.Name name ? variables.indexOf(name.text()) : -1;
    for (Formula part : formula.parts()) {
      last = Math.max(last, lastVariable(part, variables));
    }
    return last;
  }
}
