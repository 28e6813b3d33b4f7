package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Resolves and checks the parts of a transition. */
final class TransitionBinder {
  /** Up to here, a {@code double} holds every whole number. */
  private static final long LARGEST_SEED = 1L << 53;

  private final ProblemCollector problems;
  private final NameResolver resolver;
  private final Map<String, Place> places;
  private final Map<String, Integer> transitions;

  TransitionBinder(
      ProblemCollector problems,
      NameResolver resolver,
      Map<String, Place> places,
      Map<String, Integer> transitions) {
    this.problems = problems;
    this.resolver = resolver;
    this.places = places;
    this.transitions = transitions;
  }

  /** The arcs of one role. The weights of several arcs to one place are merged by the operator. */
  List<Arc> arcs(TransitionBuilder transition, Layout.Role role, Operator merge) {
    Map<Place, List<Expression>> weights = new LinkedHashMap<>();
    for (ColouredNet.ArcDeclaration draft : transition.arcs) {
      if (draft.role() != role) {
        continue;
      }
      Expression weight = tokens(resolver.resolve(draft.weight()), draft.weight().location());
      Formula.Name name = draft.tokens().place();
      Place place = places.get(name.text());
      if (place == null) {
        problems.unknown("place", name, places.keySet());
      } else if (!draft.tokens().colours().isEmpty() || draft.subtracts()) {
        problems.report(
            name.location(),
            "the place " + Names.quote(name.text()) + " has no colours",
            draft.subtracts() ? "arcs are joined by +" : "an arc's weight is written as in 2*P");
      } else {
        weights.computeIfAbsent(place, p -> new ArrayList<>(1)).add(weight);
      }
    }
    List<Arc> arcs = new ArrayList<>();
    weights.forEach(
        (place, all) ->
            arcs.add(
                new Arc(
                    place,
                    all.size() == 1
                        ? all.get(0)
                        : tokens(
                            new Expression.Operation(merge, all), transition.name.location()))));
    return List.copyOf(arcs);
  }

  private Expression tokens(Expression weight, Location location) {
    return resolver.whole(weight, location, "an arc's weight", 0, Integer.MAX_VALUE);
  }

  @Nullable Delay delay(TransitionBuilder draft) {
    if (draft.immediate) {
      if (draft.shift != null) {
        problems.report(
            draft.shift.location(),
            Names.quote(draft.name.text()) + " is immediate, so it has no delay to shift",
            "a fixed delay is written det(" + draft.shift + ")");
      }
      return null;
    }
    Delay plain = unshiftedDelay(draft);
    if (draft.shift == null) {
      return plain;
    }
    Expression shift = notNegative(draft.shift, "shift", draft);
    return shift.equals(new Expression.Constant(0)) ? plain : plain.shiftedBy(shift);
  }

  private Delay unshiftedDelay(TransitionBuilder draft) {
    Formula.Call call = draft.delay;
    if (call == null) {
      return new Delay("exp", List.of(new Expression.Constant(1)), true, draft.name.location());
    }
    return new Delay(
        call.function().text(),
        call.arguments().stream().map(resolver::resolve).toList(),
        false,
        call.location());
  }

  @Nullable Expression guard(TransitionBuilder draft) {
    Formula guard = draft.guard();
    return guard == null ? null : resolver.resolve(guard);
  }

  Expression weight(TransitionBuilder draft) {
    return notNegative(draft.weight, "weight", draft);
  }

  private Expression notNegative(Formula formula, String part, TransitionBuilder draft) {
    Expression expression = resolver.resolve(formula);
    double value = resolver.finalValue(expression).orElse(1);
    if (value < 0 || !Double.isFinite(value)) {
      problems.report(
          formula.location(),
          of("the " + part, draft) + " is " + (value < 0 ? "negative: " : "") + Names.number(value),
          "a " + part + " is a finite number of at least 0");
    }
    return expression;
  }

  Expression priority(TransitionBuilder draft) {
    return resolver.count(draft.priority, of("the priority", draft), -Integer.MAX_VALUE);
  }

  Expression servers(TransitionBuilder draft) {
    String subject = of("the number of servers", draft);
    Expression servers = resolver.constant(draft.servers, subject);
    return servers.constantValue().orElse(1) == Double.POSITIVE_INFINITY
        ? servers
        : resolver.whole(servers, draft.servers.location(), subject, 0, Integer.MAX_VALUE);
  }

  List<Integer> resets(TransitionBuilder draft) {
    List<Integer> indices = new ArrayList<>();
    for (Formula other : draft.resets) {
      Formula.Name name =
          other instanceof Formula.Name plain
              ? plain
              : new Formula.Name(other.toString(), other.location());
      Integer index = transitions.get(name.text());
      if (index == null) {
        problems.unknown("transition", name, transitions.keySet());
      } else {
        indices.add(index);
      }
    }
    return List.copyOf(indices);
  }

  List<Assignment> assignments(TransitionBuilder draft) {
    if (draft.assignments.isEmpty()) {
      return List.of();
    }
    List<Assignment> all = new ArrayList<>();
    for (Definition each :
        problems.index("new value of", draft.assignments, Definition::name).values()) {
      Expression value = resolver.resolve(Objects.requireNonNull(each.formula()));
      Variable variable = resolver.variable(each.name());
      if (variable != null) {
        all.add(new Assignment(variable, value));
      }
    }
    return List.copyOf(all);
  }

  @Nullable Expression seed(TransitionBuilder draft) {
    if (draft.seed == null) {
      return null;
    }
    String subject = of("the seed", draft);
    return resolver.whole(
        resolver.constant(draft.seed, subject),
        draft.seed.location(),
        subject,
        -LARGEST_SEED,
        LARGEST_SEED);
  }

  private static String of(String part, TransitionBuilder draft) {
    return part + " of " + Names.quote(draft.name.text());
  }
}
