package dev.spn.sim.rareevent;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Context;
import dev.spn.api.service.ExpressionParser;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of the rare-event solver, which override what it would derive from the net. */
public final class RareEventOptions {
  private static final String METHOD = "method";
  private static final String FAILURES = "failures";
  private static final String IMPORTANCE = "importance";
  private static final String LEVELS = "levels";

  /** The options, and what each means. */
  public static final Map<String, String> OPTIONS =
      Map.of(
          METHOD, "biasing or splitting (chosen for each measure)",
          FAILURES, "the transitions to bias, with commas between (derived)",
          IMPORTANCE, "for splitting, a formula that rises towards the event (derived)",
          LEVELS, "the values of the importance at which to split, with commas between (derived)");

  final boolean asksForBiasing;
  final boolean asksForSplitting;
  final BitSet failures = new BitSet();
  final Optional<Expression> importance;
  final List<Double> levels;

  private final Net net;

  /** Reads the options, and throws for one that makes no sense. */
  public RareEventOptions(Net net, Context services) {
    this.net = net;
    Map<String, String> given = services.options().pluginOptions();
    String method = given.getOrDefault(METHOD, "");
    if (!List.of("", "biasing", "splitting").contains(method)) {
      throw invalid(
          METHOD, "no method is named " + Names.quote(method), "choose biasing or splitting");
    }
    items(given.get(FAILURES)).forEach(this::addFailure);
    importance =
        Optional.ofNullable(given.get(IMPORTANCE))
            .map(
                text ->
                    bind(
                        services
                            .service(ExpressionParser.class)
                            .parse(
                                text, new Location(Source.of("-O " + IMPORTANCE, text), 1, 1, 0))));
    levels = items(given.get(LEVELS)).map(RareEventOptions::level).sorted().distinct().toList();
    asksForBiasing = method.equals("biasing") || !failures.isEmpty();
    asksForSplitting = method.equals("splitting") || importance.isPresent() || !levels.isEmpty();
    if (asksForBiasing && asksForSplitting) {
      throw invalid(
          METHOD,
          "the options ask for both biasing and splitting",
          "failures belongs to biasing; importance and levels belong to splitting");
    }
  }

  private static Stream<String> items(@Nullable String list) {
    return list == null ? Stream.empty() : Stream.of(list.split(",", -1)).map(String::strip);
  }

  private static double level(String text) {
    if (!text.matches("-?\\d{1,18}(\\.\\d+)?")) {
      throw invalid(LEVELS, Names.quote(text) + " is no number", "write them as in levels=3,6,9");
    }
    return Double.parseDouble(text);
  }

  /** Adds the transitions of a name, in all their colours and in every instance. */
  private void addFailure(String name) {
    List<Transition> timed = net.transitions().stream().filter(t -> !t.isImmediate()).toList();
    List<Transition> named =
        timed.stream()
            .filter(
                t ->
                    t.name().equals(name)
                        || t.name().startsWith(name + "(")
                        || t.name().endsWith("." + name))
            .toList();
    if (named.isEmpty()) {
      throw invalid(
          FAILURES,
          "no timed transition is named " + Names.quote(name),
          Names.suggest(name, timed.stream().map(Transition::name).toList()));
    }
    named.forEach(transition -> failures.set(transition.index()));
  }

  /** Resolves a formula's names to the net's places, parameters and lets. */
  private Expression bind(Formula formula) {
    if (formula instanceof Formula.Literal literal) {
      return new Expression.Constant(literal.value());
    }
    if (formula instanceof Formula.Operation operation) {
      return new Expression.Operation(
          operation.operator(), operation.operands().stream().map(this::bind).toList());
    }
    Map<String, Expression> known = new LinkedHashMap<>();
    net.places()
        .forEach(
            place ->
                known.put("#" + place.name(), new Expression.Tokens(place.index(), place.name())));
    net.parameters().forEach(parameter -> known.put(parameter.name(), parameter));
    net.lets().stream().filter(let -> !let.readsTime()).forEach(let -> known.put(let.name(), let));
    String name =
        formula instanceof Formula.Name plain
            ? plain.text()
            : formula instanceof Formula.Tokens tokens && tokens.colours().isEmpty()
                ? "#" + tokens.place().text()
                : formula.toString();
    Expression found = known.get(name);
    if (found == null) {
      throw new ModelException(
          formula.location(),
          Names.quote(name) + " is no place, parameter or let of the net",
          Names.suggest(name, known.keySet()));
    }
    return found;
  }

  private static ModelException invalid(String option, String problem, String hint) {
    return new ModelException(Location.NONE, "-O " + option + ": " + problem, hint);
  }
}
