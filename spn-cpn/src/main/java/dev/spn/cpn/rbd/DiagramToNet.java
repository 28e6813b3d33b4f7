package dev.spn.cpn.rbd;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.cpn.colour.FlatteningCancellation;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.ResolvedDiagram;
import dev.spn.cpn.diagram.UnitTransition;
import dev.spn.cpn.lumping.SymmetryLumping;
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
public final class DiagramToNet {
  private final ResolvedDiagram diagram;
  private final SymmetryLumping lumping;
  private final Predicate<String> isUsed;
  private final NetBuilder net;
  private final Formula.Name variable;
  private final List<Part> parts;
  private final List<Part> units;

  /**
   * Only the user's lets that pass {@code isUsed} are kept, since the others may name a lumped
   * unit.
   */
  DiagramToNet(
      ResolvedDiagram diagram, Model model, SymmetryLumping lumping, Predicate<String> isUsed) {
    this.diagram = diagram;
    this.lumping = lumping;
    this.isUsed = isUsed;
    net = new NetBuilder(model.name());
    parts = diagram.parts().stream().filter(part -> !lumping.hides(part)).toList();
    units = parts.stream().filter(part -> part.kind == Part.Kind.UNIT).toList();
    Set<String> taken = new HashSet<>();
    diagram.parts().forEach(part -> taken.add(part.name.text()));
    model.parameters().forEach(parameter -> taken.add(parameter.name().text()));
    diagram.declaration.lets().forEach(let -> taken.add(let.name().text()));
    variable =
        Formula.name(
            Stream.iterate("u", name -> name + "_")
                .filter(name -> !taken.contains(name))
                .findFirst()
                .orElseThrow());
  }

  /** The net with a colour for every unit. Its parameters and measures are left to the model. */
  public static ColouredNet of(ResolvedDiagram diagram, Model model) {
    Set<String> all =
        diagram.parts().stream().map(part -> part.name.text()).collect(Collectors.toSet());
    return new DiagramToNet(
            diagram,
            model,
            new SymmetryLumping(diagram, all, new FlatteningCancellation(model)),
            name -> true)
        .build();
  }

  ColouredNet build() {
    Formula unit = net.colour(Formula.name("Unit"), FormulaFactory.set(units));
    net.colour(
        Formula.name("Block"),
        FormulaFactory.set(parts.stream().filter(part -> part.kind != Part.Kind.UNIT).toList()));
    for (UnitTransition.Condition condition : UnitTransition.Condition.values()) {
      PlaceBuilder place = net.place(condition.place()).colours(unit);
      if (condition == UnitTransition.Condition.GOOD) {
        place.tokens(Formula.name("all"));
      }
    }
    new StopFunctions(net, variable, parts, lumping).declare();
    diagram.declaration.lets().stream()
        .filter(let -> isUsed.test(let.name().text()))
        .forEach(let -> net.let(let.name(), countingLumps(let.formula())));
    for (UnitTransition unitTransition : UnitTransition.values()) {
      Map<String, List<Part>> byShape = new LinkedHashMap<>();
      units.stream()
          .filter(part -> part.timings.containsKey(unitTransition))
          .forEach(
              part ->
                  byShape
                      .computeIfAbsent(
                          shape(timing(part, unitTransition)), key -> new ArrayList<>())
                      .add(part));
      byShape.values().forEach(group -> declare(unitTransition, group));
    }
    lumping.lumps.forEach(lump -> LumpSubnet.declare(lump, net, variable, this::countingLumps));
    return net.coloured();
  }

  /**
   * Rewrites a formula so that each total of tokens, such as {@code #Failed}, includes the units in
   * lumps.
   */
  Formula countingLumps(Formula formula) {
    if (formula instanceof Formula.Tokens tokens) {
      List<Formula> terms = new ArrayList<>(List.of(tokens));
      for (UnitTransition.Condition condition : UnitTransition.Condition.values()) {
        if (condition.place().equals(tokens.place().text())
            && tokens.colours().stream().allMatch(colour -> colour.toString().equals("all"))) {
          lumping.lumps.forEach(lump -> terms.addAll(LumpSubnet.count(lump, condition)));
        }
      }
      return FormulaFactory.fold(Operator.ADD, terms);
    }
    List<Formula> inner = formula.parts().stream().map(this::countingLumps).toList();
    if (formula instanceof Formula.Operation operation) {
      return new Formula.Operation(operation.operator(), inner, formula.location());
    }
    return formula instanceof Formula.Call call
        ? new Formula.Call(call.function(), inner, formula.location())
        : formula;
  }

  private static DiagramDeclaration.Timing timing(Part unit, UnitTransition unitTransition) {
    return Objects.requireNonNull(unit.timings.get(unitTransition));
  }

  /** What the timings of several units must share to be bindings of one coloured transition. */
  private static String shape(DiagramDeclaration.Timing timing) {
    return timing.policy()
        + (timing.shift() == null ? "" : " shifted")
        + (timing.delay() == null
            ? ""
            : " " + timing.delay().function() + " " + timing.delay().arguments().size());
  }

  private void declare(UnitTransition unitTransition, List<Part> group) {
    DiagramDeclaration.Timing first = timing(group.get(0), unitTransition);
    TransitionBuilder transition =
        net.transition(
            new Formula.Name(
                unitTransition.toString(),
                first.delay() == null ? group.get(0).name.location() : first.delay().location()));
    transition.variable(
        variable, group.size() == units.size() ? Formula.name("Unit") : FormulaFactory.set(group));
    transition
        .from(FormulaFactory.tokens(unitTransition.from.place(), variable))
        .to(FormulaFactory.tokens(unitTransition.to.place(), variable));
    Formula.Call delay = first.delay();
    if (delay == null) {
      transition.immediate();
    } else {
      List<Formula> arguments =
          IntStream.range(0, delay.arguments().size())
              .mapToObj(i -> argument(unitTransition, group, delay, i))
              .toList();
      transition.delay(new Formula.Call(delay.function(), arguments, delay.location()));
    }
    if (first.shift() != null) {
      transition.shift(perUnit(unitTransition, group, "Shift", DiagramDeclaration.Timing::shift));
    }
    if (first.policy() != null) {
      transition.policy(first.policy());
    }
    if (unitTransition.needsRunning()) {
      transition.when(Formula.call("runs", variable));
    }
  }

  private Formula argument(
      UnitTransition unitTransition, List<Part> group, Formula.Call delay, int index) {
    return perUnit(
        unitTransition,
        group,
        delay.function().text().equals("exp") ? "Rate" : "Argument" + (index + 1),
        timing -> Objects.requireNonNull(timing.delay()).arguments().get(index));
  }

  /**
   * The formula for one part of a timing, such as the rate. If it differs between the units, it
   * becomes a let with a case for each.
   */
  private Formula perUnit(
      UnitTransition unitTransition,
      List<Part> group,
      String suffix,
      Function<DiagramDeclaration.Timing, @Nullable Formula> part) {
    List<Formula> values =
        group.stream()
            .map(
                unit ->
                    countingLumps(Objects.requireNonNull(part.apply(timing(unit, unitTransition)))))
            .toList();
    if (values.stream().map(Formula::toString).distinct().count() == 1) {
      return values.get(0);
    }
    String table = unitTransition + suffix;
    for (int i = 0; i < group.size(); i++) {
      net.let(
          Formula.name(table),
          List.of(new ColouredNet.Variable(group.get(i).name, null)),
          values.get(i));
    }
    return Formula.call(table, variable);
  }
}
