package dev.spn.cpn;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.ResolvedDiagram;
import dev.spn.cpn.rbd.DiagramToNet;
import dev.spn.cpn.unfolding.Unfolding;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a coloured net, or that of a block diagram, as {@code .cspn} text. */
public final class CspnExporter implements Exporter {
  private static final Map<String, String> LEGEND =
      Map.of(
          "up", "Whether a part is not stopped.",
          "lost", "How much a part has lost, in whole steps, so that the sums are exact.",
          "stop", "The stop function: the share of the system that a part's loss stands for.",
          "runs",
              "The stop constraint: a part wears and fails only while some branch that holds it"
                  + " runs.");

  @Override
  public String name() {
    return "cspn";
  }

  @Override
  public String description() {
    return "a coloured net, or the one that a block diagram stands for";
  }

  @Override
  public List<String> extensions() {
    return List.of("cspn");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    Optional<ResolvedDiagram> diagram =
        model
            .attachment(DiagramDeclaration.class)
            .map(declaration -> ResolvedDiagram.of(declaration, model));
    context.service(NetCompiler.class).compile(model.net());
    ColouredNet net =
        diagram
            .map(parts -> DiagramToNet.of(parts, model))
            .or(() -> model.attachment(ColouredNet.class))
            .orElseThrow(
                () ->
                    new ModelException(
                        Location.NONE,
                        Names.spell(model.name()) + " has no colours",
                        "write it as .spn"));
    diagram.ifPresent(parts -> warnOfFixedWeights(parts.declaration, context));
    if (net.transitions().stream().anyMatch(ColouredNet.TransitionDeclaration::isUntimed)) {
      context.warn("transitions with no timing are written as exp(1)");
    }
    List<String> lines = new ArrayList<>(List.of("net " + Names.spell(model.name())));
    section(
        lines,
        model.parameters().stream()
            .map(parameter -> "param " + parameter.name() + " = " + parameter.formula()));
    section(
        lines,
        net.colours().stream()
            .map(
                set ->
                    "colour " + set.name() + " = " + set(Objects.requireNonNull(set.formula()))));
    section(lines, net.places().stream().map(CspnExporter::place));
    section(
        lines,
        Stream.concat(
            net.variables().stream().map(each -> "var " + each.name() + " = " + each.formula()),
            net.equations().stream().map(each -> "der " + each.name() + " = " + each.formula())));
    section(lines, net.transitions().stream().map(CspnExporter::transition));
    Map<String, List<String>> lets = new LinkedHashMap<>();
    for (ColouredNet.LetDeclaration let : net.lets()) {
      lets.computeIfAbsent(
              let.arguments().isEmpty() ? "" : let.name().text(), key -> new ArrayList<>())
          .add("let " + let.name() + variables(let.arguments()) + " = " + let.formula());
    }
    lets.forEach(
        (name, cases) ->
            section(
                lines,
                Stream.concat(
                    diagram.map(parts -> LEGEND.get(name)).map(text -> "// " + text).stream(),
                    cases.stream())));
    section(
        lines,
        model.measures().stream()
            .map(measure -> "measure " + measure.name() + " = " + measure.formula()));
    out.write((String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  private static void warnOfFixedWeights(DiagramDeclaration declaration, Context context) {
    Deque<Formula> open = new ArrayDeque<>();
    declaration.blocks().forEach(block -> open.add(Objects.requireNonNull(block.formula())));
    while (!open.isEmpty()) {
      Formula formula = open.remove();
      open.addAll(formula.parts());
      if (formula instanceof Formula.Call call && call.function().text().equals("weighted")) {
        Stream<Formula> weights =
            call.arguments().stream()
                .filter(Formula.Operation.class::isInstance)
                .flatMap(item -> item.parts().stream().limit(item.parts().size() - 1));
        if (Stream.concat(call.arguments().stream().limit(1), weights)
            .flatMap(Unfolding::namesIn)
            .findAny()
            .isPresent()) {
          context.warn(
              "the weights of a weighted block are written as the numbers that they are now, and no"
                  + " longer follow the parameters");
        }
      }
    }
  }

  private static void section(List<String> lines, Stream<String> items) {
    List<String> all = items.toList();
    if (!all.isEmpty()) {
      lines.add("");
      lines.addAll(all);
    }
  }

  private static String set(Formula set) {
    if (set instanceof Formula.Sequence list) {
      return list.items().stream()
          .map(Formula::toString)
          .collect(Collectors.joining(", ", "{", "}"));
    }
    boolean isRange =
        set instanceof Formula.Call call
            && call.function().text().equals("range")
            && call.arguments().get(2).toString().equals("1");
    return isRange ? set.parts().get(0) + ".." + set.parts().get(1) : set.toString();
  }

  private static String variables(List<ColouredNet.Variable> variables) {
    return variables.isEmpty()
        ? ""
        : variables.stream()
            .map(
                variable ->
                    variable.name() + (variable.set() == null ? "" : ": " + set(variable.set())))
            .collect(Collectors.joining(", ", "(", ")"));
  }

  private static String place(ColouredNet.PlaceDeclaration place) {
    return "place "
        + place.name()
        + (place.set() == null ? "" : ": " + set(place.set()))
        + (place.initial() == null ? "" : " = " + place.initial())
        + (place.capacity() == null ? "" : " capacity " + place.capacity());
  }

  private static String transition(ColouredNet.TransitionDeclaration transition) {
    String inhibitors = arcs(transition, Layout.Role.INHIBITOR);
    return "transition "
        + transition.name()
        + variables(transition.variables())
        + ":"
        + arcs(transition, Layout.Role.INPUT)
        + " ->"
        + arcs(transition, Layout.Role.OUTPUT)
        + " @ "
        + transition.timingText()
        + transition.guard().map(guard -> " when " + guard).orElse("")
        + (inhibitors.isEmpty() ? "" : " unless" + inhibitors)
        + transition.resets().stream()
            .map(other -> " resets " + other)
            .collect(Collectors.joining())
        + transition.seed().map(seed -> " seed " + seed).orElse("");
  }

  private static String arcs(ColouredNet.TransitionDeclaration transition, Layout.Role role) {
    StringBuilder text = new StringBuilder();
    for (ColouredNet.ArcDeclaration arc : transition.arcs()) {
      if (arc.role() == role) {
        String weight =
            arc.weight().parts().isEmpty() && !(arc.weight() instanceof Formula.Tokens)
                ? arc.weight().toString()
                : "(" + arc.weight() + ")";
        text.append(
                text.isEmpty()
                    ? " "
                    : role == Layout.Role.INHIBITOR ? ", " : arc.subtracts() ? " - " : " + ")
            .append(weight.equals("1") ? "" : weight + "*")
            .append(arc.tokens().toString().substring(1));
      }
    }
    return text.toString();
  }
}
