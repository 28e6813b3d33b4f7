package dev.spn.tools.prism;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.StateSpace;
import dev.spn.tools.writing.Dependencies;
import dev.spn.tools.writing.TypedLanguage;
import dev.spn.tools.writing.TypedLanguage.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The range of each place's variable: up to its capacity, or else to the most tokens that it
 * reaches. PRISM's symbolic engines check a command in every valuation of the variables, reachable
 * or not, so its guard has to keep its updates within these ranges.
 */
final class VariableRanges {
  private final CompiledNet compiled;
  private final Net net;
  private final PrismLanguage language;

  /** The most tokens that each place reaches; empty if that is not needed, or cannot be found. */
  private final int[] reached;

  VariableRanges(CompiledNet compiled, PrismLanguage language, Context context) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.language = language;
    reached =
        net.places().stream().allMatch(place -> place.capacity().isPresent())
                && net.transitions().stream().noneMatch(Transition::isImmediate)
            ? new int[0]
            : explore(net, context);
  }

  private static int[] explore(Net net, Context context) {
    try {
      StateSpace space = context.service(StateSpaceBuilder.class).explore(net);
      int[] most = new int[net.places().size()];
      for (int state = 0; state < space.size(); state++) {
        int[] marking = space.marking(state);
        Arrays.setAll(most, place -> Math.max(most[place], marking[place]));
      }
      return most;
    } catch (AnalysisException e) {
      context.warn(
          "the variables have no ranges, so only PRISM's simulator and explicit engine take them: "
              + e.problem());
      return new int[0];
    }
  }

  private Optional<Text> most(Place place) {
    return place.capacity().isPresent() || reached.length == 0
        ? place.capacity().map(language::integer)
        : Optional.of(language.constant(Math.max(1, reached[place.index()])));
  }

  /** The type of a place's variable. PRISM refuses a range of one value. */
  String type(Place place) {
    return most(place)
        .map(
            most ->
                place.capacityTokens().orElse(1) == 0
                    ? language.operation(Operator.MAX, List.of(language.constant(1), most))
                    : most)
        .map(most -> "[0.." + TypedLanguage.withoutParentheses(most) + "]")
        .orElse("int");
  }

  /** The conditions that keep a firing within the capacities. */
  List<Text> capacityConditions(Transition transition) {
    List<Text> conditions = new ArrayList<>();
    language
        .successor(transition)
        .forEach(
            (place, after) -> {
              if (mayRaise(transition, place)) {
                place
                    .capacity()
                    .ifPresent(
                        most ->
                            conditions.add(
                                language.operation(
                                    Operator.AT_MOST, List.of(after, language.integer(most)))));
              }
            });
    return conditions;
  }

  /** The further conditions that keep the tokens after some firings within the ranges. */
  List<Text> rangeConditions(List<Transition> fired, Map<Place, Text> tokens) {
    List<Text> conditions = new ArrayList<>();
    tokens.forEach(
        (place, after) -> {
          // A weight that depends on the marking may be negative in one that is not reached.
          if (fired.stream().anyMatch(transition -> varies(transition.outputs(), place))) {
            conditions.add(
                language.operation(Operator.AT_LEAST, List.of(after, language.constant(0))));
          }
          if (place.capacity().isEmpty()
              && fired.stream().anyMatch(transition -> mayRaise(transition, place))) {
            most(place)
                .ifPresent(
                    most ->
                        conditions.add(language.operation(Operator.AT_MOST, List.of(after, most))));
          }
        });
    return conditions;
  }

  private static boolean mayRaise(Transition transition, Place place) {
    return has(transition.outputs(), place) || varies(transition.inputs(), place);
  }

  private static boolean has(List<Arc> arcs, Place place) {
    return arcs.stream().anyMatch(arc -> arc.place().equals(place));
  }

  private static boolean varies(List<Arc> arcs, Place place) {
    return has(arcs.stream().filter(arc -> arc.fixedWeight().isEmpty()).toList(), place);
  }

  /** The parameters whose change could take a place past a range that was found by exploring. */
  List<Parameter> assumedParameters() {
    if (reached.length == 0) {
      return List.of();
    }
    Stream<Expression> factors =
        net.transitions().stream()
            .flatMap(each -> Stream.of(PrismCommands.perServer(each, compiled), each.servers()))
            .flatMap(VariableRanges::factorsThatMayDisable);
    Stream<Expression> guards =
        net.transitions().stream()
            .flatMap(each -> Stream.concat(each.guard().stream(), Stream.of(each.priority())));
    Set<Parameter> assumed =
        Dependencies.parameters(
            Stream.of(Dependencies.tokenCounts(net), guards, factors).flatMap(Function.identity()));
    return net.parameters().stream().filter(assumed::contains).toList();
  }

  /** The parts of a rate that may make it 0. A constant factor that is not 0 is none of them. */
  private static Stream<Expression> factorsThatMayDisable(Expression rate) {
    if (rate.constantValue().orElse(0) != 0) {
      return Stream.empty();
    }
    if (rate instanceof Let let) {
      return factorsThatMayDisable(let.definition());
    }
    if (rate instanceof Expression.Operation operation) {
      Stream<Expression> operands = operation.operands().stream();
      return switch (operation.operator()) {
        case MULTIPLY, DIVIDE -> operands.flatMap(VariableRanges::factorsThatMayDisable);
        case ADD ->
            mayCancel(rate)
                ? Stream.of(rate)
                : operands.flatMap(VariableRanges::factorsThatMayDisable);
        case CHOOSE ->
            Stream.concat(
                Stream.of(operation.operands().get(0)),
                operands.skip(1).flatMap(VariableRanges::factorsThatMayDisable));
        default -> Stream.of(rate);
      };
    }
    return Stream.of(rate);
  }

  /** Whether a term of a sum may be negative. */
  private static boolean mayCancel(Expression sum) {
    return Dependencies.parts(Stream.of(sum))
        .anyMatch(
            part ->
                part.constantValue().orElse(0) < 0
                    || (part instanceof Expression.Operation operation
                        && Set.of(Operator.SUBTRACT, Operator.NEGATE, Operator.LOG)
                            .contains(operation.operator())));
  }
}
