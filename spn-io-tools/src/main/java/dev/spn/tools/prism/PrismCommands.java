package dev.spn.tools.prism;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import dev.spn.tools.writing.TypedLanguage.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * The commands of a net, one for each of its {@link FiringSequences}. Each firing adds its enabling
 * condition to the guard, in terms of the marking before the first, and its chance to the rate.
 */
final class PrismCommands {
  private final CompiledNet compiled;
  private final PrismLanguage language;
  private final Identifiers names;
  private final VariableRanges ranges;
  private final List<Command> commands = new ArrayList<>();

  /** A line of the module, with its action and the transitions that it fires. */
  record Command(String action, List<Transition> fired, String text) {}

  /** A sequence so far. */
  private record Prefix(
      List<Transition> fired, Map<Place, Text> tokens, List<Text> conditions, List<Text> factors) {}

  PrismCommands(
      CompiledNet compiled,
      PrismLanguage language,
      Identifiers names,
      VariableRanges ranges,
      FiringSequences sequences) {
    this.compiled = compiled;
    this.language = language;
    this.names = names;
    this.ranges = ranges;
    extend(sequences, new Prefix(List.of(), Map.of(), List.of(), List.of()));
  }

  List<Command> all() {
    return commands;
  }

  private void extend(FiringSequences node, Prefix prefix) {
    if (node.canEnd) {
      List<Text> conditions = new ArrayList<>(prefix.conditions);
      node.next
          .keySet()
          .forEach(other -> conditions.add(language.after(prefix.tokens, () -> isDisabled(other))));
      add(prefix, conditions);
    }
    node.next.forEach(
        (transition, child) ->
            extend(child, language.after(prefix.tokens, () -> fire(transition, node, prefix))));
  }

  private Prefix fire(Transition transition, FiringSequences node, Prefix prefix) {
    Prefix next =
        new Prefix(
            new ArrayList<>(prefix.fired),
            new LinkedHashMap<>(prefix.tokens),
            new ArrayList<>(prefix.conditions),
            new ArrayList<>(prefix.factors));
    next.fired.add(transition);
    next.tokens.putAll(language.successor(transition));
    next.conditions.addAll(enabling(transition));
    if (!transition.isImmediate()) {
      next.factors.add(intensity(transition));
      return next;
    }
    List<Text> weights = new ArrayList<>(List.of(intensity(transition)));
    for (Transition other : node.next.keySet()) {
      if (priority(other) > priority(transition)) {
        next.conditions.add(isDisabled(other));
      } else if (priority(other) == priority(transition) && !other.equals(transition)) {
        weights.add(
            language.operation(
                Operator.CHOOSE,
                List.of(isDisabled(other), language.constant(0), intensity(other))));
      }
    }
    if (weights.size() > 1) {
      next.factors.add(
          language.operation(
              Operator.DIVIDE, List.of(weights.get(0), language.operation(Operator.ADD, weights))));
    }
    return next;
  }

  private static long priority(Transition transition) {
    return Math.round(transition.priority().constantValue().orElseThrow());
  }

  /** The rate of one server, or the weight. */
  static Expression perServer(Transition transition, CompiledNet compiled) {
    return transition.isImmediate() ? transition.weight() : compiled.rate(transition).orElseThrow();
  }

  private Text intensity(Transition transition) {
    return language.totalRate(transition, perServer(transition, compiled));
  }

  private Text isDisabled(Transition transition) {
    List<Text> conditions = enabling(transition);
    return conditions.isEmpty()
        ? new Text("false", TypedLanguage.Type.CONDITION)
        : language.operation(Operator.NOT, List.of(language.operation(Operator.AND, conditions)));
  }

  private List<Text> enabling(Transition transition) {
    List<Text> conditions = new ArrayList<>();
    transition.inputs().forEach(arc -> conditions.add(compare(arc, Operator.AT_LEAST)));
    transition.inhibitors().forEach(arc -> conditions.add(compare(arc, Operator.LESS)));
    conditions.addAll(ranges.capacityConditions(transition));
    transition.guard().ifPresent(guard -> conditions.add(language.of(guard)));
    // PRISM refuses a rate that is 0 or infinite in any valuation where the guard holds.
    Expression each = perServer(transition, compiled);
    for (Expression factor : List.of(each, transition.servers())) {
      if (factor.constantValue().orElse(0) == 0) {
        conditions.add(
            language.operation(
                Operator.GREATER, List.of(language.of(factor), language.constant(0))));
      }
    }
    language.isFinite(each).ifPresent(conditions::add);
    return conditions;
  }

  private Text compare(Arc arc, Operator operator) {
    return language.operation(
        operator, List.of(language.count(arc.place()), language.integer(arc.weight())));
  }

  private void add(Prefix sequence, List<Text> conditions) {
    conditions.addAll(ranges.rangeConditions(sequence.fired, sequence.tokens));
    StringJoiner update = new StringJoiner(" & ").setEmptyValue("true");
    sequence.tokens.forEach(
        (place, tokens) ->
            update.add(
                "("
                    + names.place(place.name())
                    + "' = "
                    + TypedLanguage.withoutParentheses(tokens)
                    + ")"));
    String guard =
        conditions.isEmpty()
            ? "true"
            : TypedLanguage.withoutParentheses(
                language.operation(Operator.AND, conditions.stream().distinct().toList()));
    String action =
        sequence.fired.size() == 1
            ? names.transition(sequence.fired.get(0))
            : names.fresh(
                sequence.fired.stream().map(names::transition).collect(Collectors.joining("_")));
    commands.add(
        new Command(
            action,
            sequence.fired,
            "  ["
                + action
                + "] "
                + guard
                + " -> "
                + language.operation(Operator.MULTIPLY, sequence.factors).text()
                + " : "
                + update
                + ";"));
  }
}
