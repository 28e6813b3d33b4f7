package dev.spn.tools.oris;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Model;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Location;
import dev.spn.tools.reading.FormulaPredicates;
import dev.spn.tools.reading.ModelImport;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a model from the graph of an ORIS net. */
final class OrisNetReader {
  private static final Formula ONE = Formula.of(1);

  private final OrisGraph graph;
  private final ModelImport modelImport;
  private final Set<String> places = new HashSet<>();

  /** The places that an arc or an update touches. The others keep their tokens for ever. */
  private final Set<String> connected = new HashSet<>();

  private final Set<String> parameters = new HashSet<>();

  /**
   * For each place, the transitions with a non-exponential clock that it can disable by an input
   * arc.
   */
  private final Map<String, Set<OrisNode>> clocksByInput = new HashMap<>();

  /** The same for those that it can disable through their guard. */
  private final Map<String, Set<OrisNode>> clocksByGuard = new HashMap<>();

  OrisNetReader(OrisGraph graph, ModelImport modelImport) {
    this.graph = graph;
    this.modelImport = modelImport;
  }

  Model model() {
    graph.places.forEach(place -> places.add(place.name.text()));
    modelImport.forEach(graph.transitions, this::collectDependencies);
    modelImport.throwIfFaulty();
    modelImport.forEach(graph.transitions, this::transition);
    modelImport.forEach(graph.places, this::place);
    return modelImport.finish();
  }

  private void collectDependencies(OrisNode node) {
    Stream.of(
            node.inputs,
            node.outputs,
            node.inhibitors,
            updates(node, OrisNetReader::count).keySet())
        .forEach(connected::addAll);
    if (node.timing()
        .filter(
            timing ->
                new OrisTiming(timing, (text, at) -> parser(text, at, OrisNetReader::count))
                    .hasClock())
        .isPresent()) {
      node.inputs.forEach(
          place -> clocksByInput.computeIfAbsent(place, key -> new HashSet<>()).add(node));
      guard(
          node,
          place -> {
            clocksByGuard.computeIfAbsent(place.text(), key -> new HashSet<>()).add(node);
            return count(place);
          });
    }
  }

  /** ORIS has no parameters, so its users keep them as the tokens of unconnected places. */
  private Formula meaning(Formula.Name place) {
    if (connected.contains(place.text())) {
      return count(place);
    }
    parameters.add(place.text());
    return place;
  }

  private static Formula count(Formula.Name place) {
    return new Formula.Tokens(place, List.of(), place.location());
  }

  private void place(OrisNode node) {
    Formula tokens =
        node.property("default.marking", "marking")
            .map(
                marking ->
                    new OrisExpressionParser(
                            marking.attribute("marking"),
                            marking.location(),
                            Set.of(),
                            name -> name)
                        .whole())
            .orElse(Formula.of(0));
    if (parameters.contains(node.name.text())) {
      modelImport.net.parameter(node.name, tokens);
    } else {
      modelImport.net.place(node.name).tokens(tokens);
      modelImport.notePosition(node.name, true, node.element, 1);
    }
  }

  private void transition(OrisNode node) {
    TransitionBuilder transition = modelImport.net.transition(node.name);
    modelImport.notePosition(node.name, false, node.element, 1);
    modelImport.delay(node::requireStochastic);
    node.timing()
        .ifPresent(
            timing ->
                new OrisTiming(timing, (text, at) -> parser(text, at, this::meaning))
                    .apply(transition, modelImport));
    guard(node, this::meaning).ifPresent(transition::when);
    node.inhibitors.forEach(place -> transition.unless(Formula.name(place), ONE));
    node.property("12.default.resetTransitions", "reset-transitions")
        .ifPresent(
            list ->
                Pattern.compile("[,;\\s]+")
                    .splitAsStream(list.attribute("reset-transitions").strip())
                    .forEach(other -> transition.resets(new Formula.Name(other, list.location()))));
    if (!interrupts(node)) {
      moveTokens(node, node.inputs, transition);
      return;
    }
    Formula.Name midway = new Formula.Name(node.name.text() + " midway", node.name.location());
    modelImport.net.place(midway);
    node.inputs.forEach(place -> transition.from(Formula.name(place), ONE));
    transition.to(midway, ONE);
    moveTokens(
        node,
        Set.of(),
        modelImport
            .net
            .transition(midway)
            .immediate()
            .priority(Formula.of(Integer.MAX_VALUE))
            .from(midway, ONE));
    modelImport.assume(
        "ORIS restarts a clock that is disabled between the taking and the adding of tokens, so"
            + " these fire in two steps",
        node.name);
  }

  /**
   * Whether another clock could be enabled before and after the firing, but not half-way through.
   */
  private boolean interrupts(OrisNode node) {
    Set<String> updated = updates(node, OrisNetReader::count).keySet();
    for (String place : node.inputs) {
      boolean refilled = node.outputs.contains(place) || updated.contains(place);
      if ((refilled && hasOther(clocksByInput.get(place), node))
          || hasOther(clocksByGuard.get(place), node)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasOther(@Nullable Set<OrisNode> nodes, OrisNode node) {
    return nodes != null && nodes.size() > (nodes.contains(node) ? 1 : 0);
  }

  /** An update sees the marking after the arcs. It empties its place, and puts its value there. */
  private void moveTokens(OrisNode node, Set<String> inputs, TransitionBuilder transition) {
    Map<String, Formula> updates =
        updates(
            node,
            place -> {
              int change =
                  (node.outputs.contains(place.text()) ? 1 : 0)
                      - (inputs.contains(place.text()) ? 1 : 0);
              return change == 0
                  ? meaning(place)
                  : count(place).combine(change > 0 ? Operator.ADD : Operator.SUBTRACT, ONE);
            });
    inputs.stream()
        .filter(place -> !updates.containsKey(place))
        .forEach(place -> transition.from(Formula.name(place), ONE));
    node.outputs.stream()
        .filter(place -> !updates.containsKey(place))
        .forEach(place -> transition.to(Formula.name(place), ONE));
    updates.forEach(
        (place, value) -> {
          Formula all = count(Formula.name(place));
          transition.from(
              Formula.name(place), inputs.contains(place) ? Formula.call("max", all, ONE) : all);
          if (!FormulaPredicates.is(value, 0)) {
            transition.to(Formula.name(place), value);
          }
        });
  }

  private Map<String, Formula> updates(OrisNode node, Function<Formula.Name, Formula> meaning) {
    return node.property("11.default.markingUpdate", "marking-update")
        .map(
            update ->
                parser(update.attribute("marking-update"), update.location(), meaning).updates())
        .orElse(Map.of());
  }

  private Optional<Formula> guard(OrisNode node, Function<Formula.Name, Formula> meaning) {
    return node.property("10.default.enablingFunction", "enabling-function")
        .map(
            guard ->
                parser(guard.attribute("enabling-function"), guard.location(), meaning).whole());
  }

  private OrisExpressionParser parser(
      String text, Location location, Function<Formula.Name, Formula> meaning) {
    return new OrisExpressionParser(text, location, places, meaning);
  }
}
