package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.service.Context;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.Formulas;
import dev.spn.tools.reading.Reading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Makes a model from a {@code gspn} page, and from the pages of measures that are about it. */
final class PageAssembly {
  /** The editor's unit of length, in those of a layout. */
  static final double UNIT = 20;

  private static final Set<String> NODES =
      Set.of("place", "transition", "constant", "template", "color-class", "color-var", "text-box");

  private final XmlElement nodes;
  private final List<XmlElement> arcs;
  private final List<XmlElement> measurePages;
  private final Reading reading;
  private final Symbols symbols;

  PageAssembly(XmlElement page, List<XmlElement> measurePages, boolean legacy, Context context) {
    this.nodes = page.child("nodes").orElse(page);
    this.arcs = page.child("edges").map(XmlElement::children).orElse(List.of());
    this.measurePages = measurePages;
    reading = new Reading(page.attribute("name"), context);
    symbols = new Symbols(legacy);
  }

  Model model() {
    reading.each(nodes.children(), this::declare);
    List<XmlElement> classes = Reading.children(nodes, "color-class");
    reading.each(
        classes.stream().filter(set -> set.attribute("definition").contains("{")).toList(),
        set -> colourClass(set).declareSimple());
    reading.each(
        classes.stream().filter(set -> !set.attribute("definition").contains("{")).toList(),
        set -> colourClass(set).declareProduct());
    reading.each(Reading.children(nodes, "color-var"), this::variable);
    reading.each(
        Reading.children(nodes, "place"),
        place -> symbols.places.put(Reading.name(place, "name").text(), domain(place)));
    reading.stopAtFaults();
    reading.each(Reading.children(nodes, "constant", "template"), this::parameter);
    reading.each(Reading.children(nodes, "place"), this::place);
    Map<String, TransitionAssembly> transitions = new LinkedHashMap<>();
    reading.each(
        Reading.children(nodes, "transition"),
        node ->
            transitions.put(
                Reading.name(node, "name").text(), new TransitionAssembly(node, symbols, reading)));
    reading.each(arcs, arc -> arc(arc, transitions));
    reading.each(transitions.values(), TransitionAssembly::finish);
    Set<String> measured = new HashSet<>();
    reading.each(measurePages, page -> measures(page, measured));
    return reading.finish();
  }

  private void declare(XmlElement node) {
    if (!NODES.contains(node.name())) {
      throw Reading.refusal(node, "<" + node.name() + ">");
    }
    if (node.name().equals("transition")) {
      symbols.transitions.add(Reading.name(node, "name").text());
    } else if (node.name().equals("constant") && Reading.attribute(node, "domain").isPresent()) {
      symbols.multisets.put(Reading.name(node, "name").text(), node.attribute("value"));
    } else if (node.name().equals("constant") || node.name().equals("template")) {
      symbols.numbers.put(
          Reading.name(node, "name").text(),
          node.attribute(node.name().equals("constant") ? "consttype" : "type").equals("INTEGER"));
    }
  }

  private ColourClass colourClass(XmlElement set) {
    return new ColourClass(
        Reading.name(set, "name"), set.attribute("definition"), symbols, reading.net);
  }

  private void variable(XmlElement variable) {
    if (domain(variable).size() != 1) {
      throw Reading.fault(variable, "a variable must be of one simple colour class");
    }
    symbols.variables.put(Reading.name(variable, "name").text(), domain(variable).get(0));
  }

  private List<String> domain(XmlElement node) {
    String name = Reading.attribute(node, "domain").orElse("");
    List<String> domain = name.isEmpty() ? List.of() : symbols.domains.get(name);
    if (domain == null) {
      throw new ModelException(
          node.location(),
          "no colour class is named " + Names.quote(name),
          Names.suggest(name, symbols.domains.keySet()));
    }
    return domain;
  }

  private void parameter(XmlElement node) {
    Formula.Name name = Reading.name(node, "name");
    Boolean isInteger = symbols.numbers.get(name.text());
    if (isInteger == null) {
      return;
    }
    Optional<String> value =
        node.name().equals("constant") ? Reading.attribute(node, "value") : lastBinding(node);
    if (node.name().equals("template")) {
      value.ifPresent(
          text ->
              reading.assume(
                  "a template that -p does not set has the value that the file last gave it",
                  name + " = " + text));
    }
    reading.net.parameter(
        name,
        value
            .map(text -> arithmetic(text, node))
            .map(text -> isInteger ? text.integer() : real(text, name))
            .orElse(null));
  }

  /** The editor hands the solvers 1.0 for a real constant that is no plain number. */
  private Formula real(Arithmetic text, Formula.Name name) {
    Formula value = text.real();
    if (text.dividedIntegers()) {
      reading.assume(
          "a quotient of integers in a REAL constant is real, though GreatSPN's solvers take no"
              + " formula there, and its editor drops the remainder of some, such as (1/2)",
          name);
    }
    return value;
  }

  /** A single value comes first, and a sweep's first value last. */
  private Optional<String> lastBinding(XmlElement template) {
    return assigned(template, "SINGLE_VALUE|", "single-val")
        .or(() -> Reading.attribute(template, "last-binding"))
        .or(() -> assigned(template, "RANGE", "range-from"))
        .or(
            () ->
                assigned(template, "MULTIPLE_VALUES", "multiple-vals")
                    .map(values -> values.split(",", 2)[0]));
  }

  private Optional<String> assigned(XmlElement template, String binding, String attribute) {
    return measurePages.stream()
        .flatMap(page -> page.child("assignments").stream())
        .flatMap(assignments -> assignments.children().stream())
        .filter(
            assignment ->
                assignment.attribute("varname").equals(template.attribute("name"))
                    && assignment.attribute("bind-model").matches(binding))
        .flatMap(assignment -> Reading.attribute(assignment, attribute).stream())
        .findFirst();
  }

  private void place(XmlElement node) {
    if (!node.attribute("type").matches("DISCRETE|")) {
      throw Reading.refusal(node, "the fluid place " + Reading.name(node, "name"));
    }
    PlaceBuilder place = reading.net.place(Reading.name(node, "name"));
    reading.draw(Reading.name(node, "name"), true, node, UNIT);
    List<String> domain = domain(node);
    Optional<String> marking = Reading.attribute(node, "marking");
    if (domain.isEmpty()) {
      marking.ifPresent(text -> place.tokens(arithmetic(text, node).integer()));
      return;
    }
    List<Formula> sets =
        domain.stream().<Formula>map(set -> new Formula.Name(set, node.location())).toList();
    place.colours(
        sets.size() == 1
            ? sets.get(0)
            : new Formula.Operation(Operator.MULTIPLY, sets, node.location()));
    marking
        .filter(text -> !text.equals("0"))
        .ifPresent(text -> place.tokens(marking(text, node, domain)));
  }

  private Formula marking(String text, XmlElement node, List<String> domain) {
    Multiset.requireColours(text, node, "the initial marking", Reading.name(node, "name"));
    Map<String, String> used = new HashMap<>();
    List<Formula> added = new ArrayList<>();
    List<Formula> taken = new ArrayList<>();
    for (Multiset.Summand summand :
        new Multiset(text, node.location(), symbols, used, domain).summands()) {
      Formula colour =
          summand.colour().size() == 1
              ? summand.colour().get(0)
              : new Formula.Call(Formula.name(""), summand.colour(), node.location());
      (summand.subtracts() ? taken : added)
          .add(Formulas.is(summand.count(), 1) ? colour : summand.count().times(colour));
    }
    if (!used.isEmpty()) {
      throw Reading.fault(node, "the initial marking of this place has a variable in it");
    }
    taken.add(
        0,
        added.size() == 1
            ? added.get(0)
            : new Formula.Operation(Operator.ADD, added, node.location()));
    return taken.size() == 1
        ? taken.get(0)
        : new Formula.Operation(Operator.SUBTRACT, taken, node.location());
  }

  private void arc(XmlElement arc, Map<String, TransitionAssembly> transitions) {
    String kind = Reading.attribute(arc, "kind").orElse(arc.attribute("type"));
    Layout.Role role =
        Stream.of(Layout.Role.values())
            .filter(known -> known.name().equals(kind))
            .findFirst()
            .orElseThrow(() -> Reading.refusal(arc, "an arc of the kind " + Names.quote(kind)));
    Formula.Name place = Reading.name(arc, role == Layout.Role.OUTPUT ? "head" : "tail");
    Formula.Name name = Reading.name(arc, role == Layout.Role.OUTPUT ? "tail" : "head");
    TransitionAssembly transition = transitions.get(name.text());
    List<String> domain = symbols.places.get(place.text());
    if (transition == null || domain == null) {
      throw Reading.fault(
          arc,
          domain == null
              ? "no place is named " + Names.quote(place.text())
              : "no transition is named " + Names.quote(name.text()));
    }
    transition.arc(arc, role, place, domain);
  }

  private void measures(XmlElement page, Set<String> measured) {
    Optional<XmlElement> transientSolver =
        page.child("greatspn").filter(solver -> solver.attribute("sol-time").equals("TRANSIENT"));
    Optional<String> time =
        transientSolver.map(solver -> Reading.attribute(solver, "time-T").orElse("1"));
    for (XmlElement formula : page.child("formulas").map(XmlElement::children).orElse(List.of())) {
      String text = Reading.attribute(formula, "expr").orElse("");
      String name = text.replaceAll("\\s+", "") + time.map(at -> " at " + at).orElse("");
      if (formula.attribute("language").equals("PERFORMANCE_INDEX") && measured.add(name)) {
        reading.measure(
            new Formula.Name(name, formula.location()),
            () -> {
              PerformanceIndex index =
                  new PerformanceIndex(
                      text,
                      formula.location(),
                      symbols,
                      time.map(at -> arithmetic(at, formula).real()).orElse(null));
              Formula measure = index.measure();
              if (index.droppedRemainder()) {
                reading.assume("a quotient of integers in a measure drops its remainder", name);
              }
              return measure;
            });
      }
    }
  }

  private Arithmetic arithmetic(String text, XmlElement node) {
    return new Arithmetic(text, node.location(), symbols, new HashMap<>());
  }
}
