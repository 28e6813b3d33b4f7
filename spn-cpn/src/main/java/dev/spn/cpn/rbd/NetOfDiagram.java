package dev.spn.cpn.rbd;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.cpn.colour.FlatteningCheck;
import dev.spn.cpn.diagram.Diagram;
import dev.spn.cpn.diagram.Move;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.Plant;
import dev.spn.cpn.lumping.Lumping;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the coloured net of a diagram. */
public final class NetOfDiagram {
  private final Diagram diagram;
  private final Lumping lumping;
  private final Predicate<String> isUsed;
  private final NetBuilder net;
  private final Formula.Name variable;
  private final List<Part> parts;
  private final List<Part> units;

  /** Of the user's lets it keeps those that are used. */
  NetOfDiagram(Diagram diagram, Model model, Lumping lumping, Predicate<String> isUsed) {
    this.diagram = diagram;
    this.lumping = lumping;
    this.isUsed = isUsed;
    net = new NetBuilder(model.name());
    parts = diagram.parts().stream().filter(part -> !lumping.hides(part)).toList();
    units = parts.stream().filter(part -> part.kind == Part.Kind.UNIT).toList();
    Set<String> taken = new HashSet<>();
    diagram.parts().forEach(part -> taken.add(part.name.text()));
    model.parameters().forEach(parameter -> taken.add(parameter.name().text()));
    diagram.plant.lets().forEach(let -> taken.add(let.name().text()));
    variable =
        Formula.name(
            Stream.iterate("u", name -> name + "_")
                .filter(name -> !taken.contains(name))
                .findFirst()
                .orElseThrow());
  }

  /** The net with a colour for every unit. Its parameters and measures are left to the model. */
  public static ColouredNet of(Diagram diagram, Model model) {
    Set<String> all =
        diagram.parts().stream().map(part -> part.name.text()).collect(Collectors.toSet());
    return new NetOfDiagram(
            diagram, model, new Lumping(diagram, all, new FlatteningCheck(model)), name -> true)
        .build();
  }

  ColouredNet build() {
    Formula unit = net.colour(Formula.name("Unit"), Formulas.set(units));
    net.colour(
        Formula.name("Block"),
        Formulas.set(parts.stream().filter(part -> part.kind != Part.Kind.UNIT).toList()));
    for (Move.Condition condition : Move.Condition.values()) {
      PlaceBuilder place = net.place(condition.place()).colours(unit);
      if (condition == Move.Condition.GOOD) {
        place.tokens(Formula.name("all"));
      }
    }
    new StopFunctions(net, variable, parts, lumping).declare();
    diagram.plant.lets().stream()
        .filter(let -> isUsed.test(let.name().text()))
        .forEach(let -> net.let(let.name(), countingLumps(let.formula())));
    for (Move move : Move.values()) {
      Map<String, List<Part>> byShape = new LinkedHashMap<>();
      units.stream()
          .filter(part -> part.timings.containsKey(move))
          .forEach(
              part ->
                  byShape
                      .computeIfAbsent(shape(timing(part, move)), key -> new ArrayList<>())
                      .add(part));
      byShape.values().forEach(group -> declare(move, group));
    }
    lumping.lumps.forEach(lump -> LumpNodes.declare(lump, net, variable, this::countingLumps));
    return net.coloured();
  }

  /** A formula in which each total of tokens has those in the lumps added. */
  Formula countingLumps(Formula formula) {
    if (formula instanceof Formula.Tokens tokens) {
      List<Formula> terms = new ArrayList<>(List.of(tokens));
      for (Move.Condition condition : Move.Condition.values()) {
        if (condition.place().equals(tokens.place().text())
            && tokens.colours().stream().allMatch(colour -> colour.toString().equals("all"))) {
          lumping.lumps.forEach(lump -> terms.addAll(LumpNodes.count(lump, condition)));
        }
      }
      return Formulas.fold(Operator.ADD, terms);
    }
    List<Formula> inner = formula.parts().stream().map(this::countingLumps).toList();
    if (formula instanceof Formula.Operation operation) {
      return new Formula.Operation(operation.operator(), inner, formula.location());
    }
    return formula instanceof Formula.Call call
        ? new Formula.Call(call.function(), inner, formula.location())
        : formula;
  }

  private static Plant.Timing timing(Part unit, Move move) {
    return Objects.requireNonNull(unit.timings.get(move));
  }

  /** What timings must share to be those of one transition. */
  private static String shape(Plant.Timing timing) {
    return timing.policy()
        + (timing.shift() == null ? "" : " shifted")
        + (timing.delay() == null
            ? ""
            : " " + timing.delay().function() + " " + timing.delay().arguments().size());
  }

  private void declare(Move move, List<Part> group) {
    Plant.Timing first = timing(group.get(0), move);
    TransitionBuilder transition =
        net.transition(
            new Formula.Name(
                move.toString(),
                first.delay() == null ? group.get(0).name.location() : first.delay().location()));
    transition.variable(
        variable, group.size() == units.size() ? Formula.name("Unit") : Formulas.set(group));
    transition
        .from(Formulas.tokens(move.from.place(), variable))
        .to(Formulas.tokens(move.to.place(), variable));
    Formula.Call delay = first.delay();
    if (delay == null) {
      transition.immediate();
    } else {
      List<Formula> arguments =
          IntStream.range(0, delay.arguments().size())
              .mapToObj(i -> argument(move, group, delay, i))
              .toList();
      transition.delay(new Formula.Call(delay.function(), arguments, delay.location()));
    }
    if (first.shift() != null) {
      transition.shift(perUnit(move, group, "Shift", Plant.Timing::shift));
    }
    if (first.policy() != null) {
      transition.policy(first.policy());
    }
    if (move.needsRunning()) {
      transition.when(Formula.call("runs", variable));
    }
  }

  private Formula argument(Move move, List<Part> group, Formula.Call delay, int index) {
    return perUnit(
        move,
        group,
        delay.function().text().equals("exp") ? "Rate" : "Argument" + (index + 1),
        timing -> Objects.requireNonNull(timing.delay()).arguments().get(index));
  }

  /** A part of a timing; where the units differ in it, a let with a case for each. */
  private Formula perUnit(
      Move move, List<Part> group, String suffix, Function<Plant.Timing, @Nullable Formula> part) {
    List<Formula> values =
        group.stream()
            .map(unit -> countingLumps(Objects.requireNonNull(part.apply(timing(unit, move)))))
            .toList();
    if (values.stream().map(Formula::toString).distinct().count() == 1) {
      return values.get(0);
    }
    String table = move + suffix;
    for (int i = 0; i < group.size(); i++) {
      net.let(
          Formula.name(table),
          List.of(new ColouredNet.Variable(group.get(i).name, null)),
          values.get(i));
    }
    return Formula.call(table, variable);
  }
}
