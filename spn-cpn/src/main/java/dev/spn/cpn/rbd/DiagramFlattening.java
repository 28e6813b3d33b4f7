package dev.spn.cpn.rbd;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Definition;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.source.ModelException;
import dev.spn.cpn.colour.FlatteningCancellation;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.ResolvedDiagram;
import dev.spn.cpn.lumping.SymmetryLumping;
import dev.spn.cpn.unfolding.Unfolding;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Flattens a block diagram: it builds the coloured net, and unfolds that. */
record DiagramFlattening(DiagramDeclaration declaration) implements Model.Flattening {
  @Override
  public Net flatten(Model model) {
    return Unfolding.unfold(DiagramToNet.of(ResolvedDiagram.of(declaration, model), model), model);
  }

  @Override
  public Optional<Net> lump(Model model) {
    // The default measures are one for each place, and so name every unit.
    if (model.wantedMeasures().isEmpty()) {
      return Optional.empty();
    }
    ResolvedDiagram diagram = ResolvedDiagram.of(declaration, model);
    Set<String> named = namesInUse(model);
    SymmetryLumping lumping =
        new SymmetryLumping(diagram, named, new FlatteningCancellation(model));
    if (lumping.lumps.isEmpty() || named.contains("Unit") || named.contains("Block")) {
      return Optional.empty();
    }
    DiagramToNet lumped = new DiagramToNet(diagram, model, lumping, named::contains);
    Model counted = model;
    for (Definition measure : model.measures()) {
      counted =
          counted.withMeasure(
              measure.name().text(),
              lumped.countingLumps(Objects.requireNonNull(measure.formula())));
    }
    try {
      return Optional.of(
          Unfolding.unfold(
              lumped.build(), counted.only(model.wantedMeasures().toArray(new String[0]))));
    } catch (ModelException e) {
      // The full net reports the fault in the user's own names.
      return Optional.empty();
    }
  }

  /**
   * The names in the timings and the wanted measures, and in the lets and measures that those name.
   */
  private Set<String> namesInUse(Model model) {
    Map<String, List<Formula>> definitions = new HashMap<>();
    declaration
        .lets()
        .forEach(
            let ->
                definitions
                    .computeIfAbsent(let.name().text(), key -> new ArrayList<>())
                    .add(let.formula()));
    model
        .measures()
        .forEach(
            measure ->
                definitions
                    .computeIfAbsent(measure.name().text(), key -> new ArrayList<>())
                    .add(measure.formula()));
    Deque<Formula> open = new ArrayDeque<>();
    model.measures().stream()
        .filter(measure -> model.wantedMeasures().contains(measure.name().text()))
        .forEach(measure -> open.add(Objects.requireNonNull(measure.formula())));
    declaration
        .units()
        .forEach(
            unit ->
                unit.timings().values().stream()
                    .flatMap(timing -> Stream.of(timing.delay(), timing.shift()))
                    .filter(Objects::nonNull)
                    .forEach(open::add));
    declaration
        .blocks()
        .forEach(block -> addThresholds(Objects.requireNonNull(block.formula()), open));
    Set<String> named = new HashSet<>();
    while (!open.isEmpty()) {
      Formula formula = open.remove();
      open.addAll(formula.parts());
      if (formula instanceof Formula.Name name && named.add(name.text())) {
        open.addAll(definitions.getOrDefault(name.text(), List.of()));
      }
      // Totals of tokens or firings can include the lumps, but a sum such as up(all) needs every
      // unit by name.
      if (formula instanceof Formula.Call call
          && StopFunctions.NAMES.contains(call.function().text())
          && Unfolding.namesIn(call).anyMatch(name -> name.text().equals("all"))) {
        named.add("Unit");
      }
    }
    return named;
  }

  private static void addThresholds(Formula block, Deque<Formula> open) {
    if (block instanceof Formula.Call call
        && Set.of("atleast", "failsat").contains(call.function().text())) {
      open.add(call.arguments().get(0));
    }
    block.parts().forEach(part -> addThresholds(part, open));
  }
}
