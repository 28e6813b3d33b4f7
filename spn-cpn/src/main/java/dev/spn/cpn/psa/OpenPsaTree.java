package dev.spn.cpn.psa;

import dev.spn.api.net.Model;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import dev.spn.cpn.faulttree.FaultTree;
import dev.spn.cpn.faulttree.Gate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The gates of an Open-PSA document, with the definitions of its probabilities still unevaluated.
 * It is a model's attachment.
 */
public final class OpenPsaTree {
  private static final int MAX_DEPTH = 1000;
  private static final Set<String> REFERENCES =
      Set.of("event", "gate", "basic-event", "house-event");

  private final OpenPsaDefinitions definitions;
  private final List<XmlElement> basicEvents = new ArrayList<>();
  private final Map<String, Gate> built = new HashMap<>();
  private final Set<String> open = new LinkedHashSet<>();
  private final Set<String> referred = new HashSet<>();
  private final Gate top;
  private int depth;

  OpenPsaTree(OpenPsaDefinitions definitions, Optional<String> wanted, Source source) {
    this.definitions = definitions;
    List<String> gates = new ArrayList<>();
    definitions.events.forEach(
        (name, definition) -> {
          if (definition.name().equals("define-gate")) {
            gates.add(name);
          } else {
            defined(definition, definition);
          }
        });
    gates.forEach(
        name ->
            defined(
                Objects.requireNonNull(definitions.events.get(name)),
                Objects.requireNonNull(definitions.events.get(name))));
    List<String> tops =
        gates.stream()
            .filter(name -> wanted.map(name::equals).orElse(!referred.contains(name)))
            .toList();
    if (tops.size() != 1) {
      throw new ModelException(
          Location.of(source),
          gates.isEmpty()
              ? "the file defines no gate"
              : tops.isEmpty()
                  ? "no gate is named " + Names.quote(wanted.orElse(""))
                  : "the file has " + tops.size() + " top gates",
          gates.isEmpty()
              ? ""
              : "choose one with --net: "
                  + Names.some(gates.stream().filter(name -> !referred.contains(name)).toList()));
    }
    top = Objects.requireNonNull(built.get(tops.get(0)));
  }

  /** The tree, for the model's parameters and the user's time. */
  public FaultTree at(Model model, Context context) {
    OpenPsaEvaluator expressions =
        new OpenPsaEvaluator(definitions, model, FaultTree.time(context));
    BitSet used = new BitSet();
    Set<Gate> seen = new HashSet<>(List.of(top));
    for (Deque<Gate> left = new ArrayDeque<>(seen); !left.isEmpty(); ) {
      Gate gate = left.pop();
      gate.inputs.stream().filter(seen::add).forEach(left::push);
      if (gate.kind == Gate.Kind.EVENT) {
        used.set(gate.number);
      }
    }
    List<String> names = basicEvents.stream().map(event -> event.attribute("name")).toList();
    List<String> unknown =
        used.stream()
            .filter(event -> OpenPsaDefinitions.content(basicEvents.get(event)).isEmpty())
            .mapToObj(names::get)
            .toList();
    if (!unknown.isEmpty()) {
      context.warn(
          "there are no probabilities, since the file gives none for " + Names.some(unknown));
      return new FaultTree(top, names, Optional.empty());
    }
    return new FaultTree(
        top,
        names,
        Optional.of(
            IntStream.range(0, names.size())
                .mapToObj(
                    event -> used.get(event) ? expressions.probability(basicEvents.get(event)) : 0)
                .toList()));
  }

  private Gate defined(XmlElement definition, XmlElement use) {
    String name = definition.attribute("name");
    Gate known = built.get(name);
    if (known != null) {
      return known;
    }
    if (!open.add(name)) {
      throw new ModelException(
          use.location(),
          "the gate " + Names.quote(name) + " is defined in terms of itself",
          "break the circle "
              + open.stream()
                  .dropWhile(other -> !other.equals(name))
                  .collect(Collectors.joining(" -> "))
              + " -> "
              + name);
    }
    List<XmlElement> content = OpenPsaDefinitions.content(definition);
    Gate gate;
    if (definition.name().equals("define-basic-event")) {
      gate = new Gate(name, Gate.Kind.EVENT, basicEvents.size(), List.of());
      basicEvents.add(definition);
    } else if (definition.name().equals("define-house-event") && content.isEmpty()) {
      // The standard's default is false.
      gate = Gate.atLeast(1, List.of()).named(name);
    } else {
      requireInputs(definition, 1, 1);
      gate = formula(content.get(0)).named(name);
    }
    open.remove(name);
    built.put(name, gate);
    return gate;
  }

  private Gate formula(XmlElement element) {
    if (++depth > MAX_DEPTH) {
      throw new ModelException(
          element.location(), "gates are nested more than " + MAX_DEPTH + " deep", "");
    }
    Gate gate = REFERENCES.contains(element.name()) ? reference(element) : connective(element);
    depth--;
    return gate;
  }

  private Gate reference(XmlElement element) {
    XmlElement definition = OpenPsaDefinitions.find(definitions.events, element);
    String kind = element.name().equals("event") ? element.attribute("type") : element.name();
    if (!kind.isEmpty() && !definition.name().equals("define-" + kind)) {
      throw new ModelException(
          element.location(),
          Names.quote(element.attribute("name")) + " is no " + kind.replace('-', ' '),
          "it is defined at " + definition.location());
    }
    referred.add(definition.attribute("name"));
    return defined(definition, element);
  }

  private Gate connective(XmlElement element) {
    if (element.name().equals("constant") || element.name().equals("bool")) {
      return Gate.atLeast(OpenPsaEvaluator.truth(element) ? 0 : 1, List.of());
    }
    switch (element.name()) {
      case "not" -> requireInputs(element, 1, 1);
      case "iff", "imply" -> requireInputs(element, 2, 2);
      case "and", "or", "nand", "nor", "xor", "atleast", "cardinality" ->
          requireInputs(element, 1, Integer.MAX_VALUE);
      default ->
          throw OpenPsaDefinitions.unsupported(
              element,
              "the connectives are and, or, not, xor, nand, nor, iff, imply, atleast and"
                  + " cardinality");
    }
    List<Gate> inputs = new ArrayList<>();
    for (XmlElement input : OpenPsaDefinitions.content(element)) {
      inputs.add(formula(input));
    }
    int size = inputs.size();
    return switch (element.name()) {
      case "and" -> Gate.atLeast(size, inputs);
      case "or" -> Gate.atLeast(1, inputs);
      case "nand" -> Gate.atLeast(size, inputs).not();
      case "nor" -> Gate.atLeast(1, inputs).not();
      case "not" -> inputs.get(0).not();
      case "xor" -> new Gate("", Gate.Kind.XOR, 0, inputs);
      case "iff" -> new Gate("", Gate.Kind.XOR, 0, inputs).not();
      case "imply" -> Gate.atLeast(1, List.of(inputs.get(0).not(), inputs.get(1)));
      case "atleast" -> Gate.atLeast(bound(element, "min", 1, size), inputs);
      default ->
          Gate.atLeast(
              2,
              List.of(
                  Gate.atLeast(bound(element, "min", 0, size), inputs),
                  Gate.atLeast(bound(element, "max", 0, size) + 1, inputs).not()));
    };
  }

  private static int bound(XmlElement element, String attribute, int least, int most) {
    String text = element.attribute(attribute).strip();
    if (!text.matches("[0-9]{1,9}")
        || Integer.parseInt(text) < least
        || Integer.parseInt(text) > most) {
      throw new ModelException(
          element.location(),
          attribute
              + " must be a whole number from "
              + least
              + " to "
              + most
              + ", the number of inputs, but is "
              + Names.quote(text),
          "");
    }
    return Integer.parseInt(text);
  }

  private static void requireInputs(XmlElement element, int least, int most) {
    int count = OpenPsaDefinitions.content(element).size();
    if (count < least || count > most) {
      throw new ModelException(
          element.location(),
          "<"
              + element.name()
              + "> takes "
              + (least == most ? "" : "at least ")
              + least
              + (least == 1 ? " formula" : " formulas")
              + ", not "
              + count,
          "");
    }
  }
}
