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
import dev.spn.tools.reading.FormulaPredicates;
import dev.spn.tools.reading.ModelImport;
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
final class PageReader {
  /** The layout's units per unit of length in GreatSPN's editor. */
  static final double UNIT = 20;

  private static final Set<String> NODES =
      Set.of("place", "transition", "constant", "template", "color-class", "color-var", "text-box");

  private final XmlElement nodes;
  private final List<XmlElement> arcs;
  private final List<XmlElement> measurePages;
  private final ModelImport modelImport;
  private final SymbolTable symbols;

  PageReader(XmlElement page, List<XmlElement> measurePages, boolean legacy, Context context) {
    this.nodes = page.child("nodes").orElse(page);
    this.arcs = page.child("edges").map(XmlElement::children).orElse(List.of());
    this.measurePages = measurePages;
    modelImport = new ModelImport(page.attribute("name"), context);
    symbols = new SymbolTable(legacy);
  }

  Model model() {
    modelImport.forEach(nodes.children(), this::declare);
    List<XmlElement> classes = ModelImport.children(nodes, "color-class");
    modelImport.forEach(
        classes.stream().filter(set -> set.attribute("definition").contains("{")).toList(),
        set -> colourClass(set).declareSimple());
    modelImport.forEach(
        classes.stream().filter(set -> !set.attribute("definition").contains("{")).toList(),
        set -> colourClass(set).declareProduct());
    modelImport.forEach(ModelImport.children(nodes, "color-var"), this::variable);
    modelImport.forEach(
        ModelImport.children(nodes, "place"),
        place -> symbols.places.put(ModelImport.name(place, "name").text(), domain(place)));
    modelImport.throwIfFaulty();
    modelImport.forEach(ModelImport.children(nodes, "constant", "template"), this::parameter);
    modelImport.forEach(ModelImport.children(nodes, "place"), this::place);
    Map<String, TransitionReader> transitions = new LinkedHashMap<>();
    modelImport.forEach(
        ModelImport.children(nodes, "transition"),
        node ->
            transitions.put(
                ModelImport.name(node, "name").text(),
                new TransitionReader(node, symbols, modelImport)));
    modelImport.forEach(arcs, arc -> arc(arc, transitions));
    modelImport.forEach(transitions.values(), TransitionReader::finish);
    Set<String> measured = new HashSet<>();
    modelImport.forEach(measurePages, page -> measures(page, measured));
    return modelImport.finish();
  }

  private void declare(XmlElement node) {
    if (!NODES.contains(node.name())) {
      throw ModelImport.refusal(node, "<" + node.name() + ">");
    }
    if (node.name().equals("transition")) {
      symbols.transitions.add(ModelImport.name(node, "name").text());
    } else if (node.name().equals("constant")
        && ModelImport.attribute(node, "domain").isPresent()) {
      symbols.multisets.put(ModelImport.name(node, "name").text(), node.attribute("value"));
    } else if (node.name().equals("constant") || node.name().equals("template")) {
      symbols.numbers.put(
          ModelImport.name(node, "name").text(),
          node.attribute(node.name().equals("constant") ? "consttype" : "type").equals("INTEGER"));
    }
  }

  private ColourClassParser colourClass(XmlElement set) {
    return new ColourClassParser(
        ModelImport.name(set, "name"), set.attribute("definition"), symbols, modelImport.net);
  }

  private void variable(XmlElement variable) {
    if (domain(variable).size() != 1) {
      throw ModelImport.fault(variable, "a variable must be of one simple colour class");
    }
    symbols.variables.put(ModelImport.name(variable, "name").text(), domain(variable).get(0));
  }

  private List<String> domain(XmlElement node) {
    String name = ModelImport.attribute(node, "domain").orElse("");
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
    Formula.Name name = ModelImport.name(node, "name");
    Boolean isInteger = symbols.numbers.get(name.text());
    if (isInteger == null) {
      return;
    }
    Optional<String> value =
        node.name().equals("constant") ? ModelImport.attribute(node, "value") : lastBinding(node);
    if (node.name().equals("template")) {
      value.ifPresent(
          text ->
              modelImport.assume(
                  "a template that -p does not set has the value that the file last gave it",
                  name + " = " + text));
    }
    modelImport.net.parameter(
        name,
        value
            .map(text -> arithmetic(text, node))
            .map(text -> isInteger ? text.integer() : real(text, name))
            .orElse(null));
  }

  /**
   * Parses a real constant, and warns of a quotient of integers in it. GreatSPN's editor passes its
   * solvers 1.0 for any constant that is not a literal.
   */
  private Formula real(GreatSpnExpressionParser text, Formula.Name name) {
    Formula value = text.real();
    if (text.dividedIntegers()) {
      modelImport.assume(
          "a quotient of integers in a REAL constant is real, though GreatSPN's solvers take no"
              + " formula there, and its editor drops the remainder of some, such as (1/2)",
          name);
    }
    return value;
  }

  /**
   * The value that the file last gave a template: a single assigned value, else the editor's last
   * binding, else the first value of a sweep.
   */
  private Optional<String> lastBinding(XmlElement template) {
    return assigned(template, "SINGLE_VALUE|", "single-val")
        .or(() -> ModelImport.attribute(template, "last-binding"))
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
        .flatMap(assignment -> ModelImport.attribute(assignment, attribute).stream())
        .findFirst();
  }

  private void place(XmlElement node) {
    if (!node.attribute("type").matches("DISCRETE|")) {
      throw ModelImport.refusal(node, "the fluid place " + ModelImport.name(node, "name"));
    }
    PlaceBuilder place = modelImport.net.place(ModelImport.name(node, "name"));
    modelImport.notePosition(ModelImport.name(node, "name"), true, node, UNIT);
    List<String> domain = domain(node);
    Optional<String> marking = ModelImport.attribute(node, "marking");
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
    MultisetParser.requireColours(
        text, node, "the initial marking", ModelImport.name(node, "name"));
    Map<String, String> used = new HashMap<>();
    List<Formula> added = new ArrayList<>();
    List<Formula> taken = new ArrayList<>();
    for (MultisetParser.Summand summand :
        new MultisetParser(text, node.location(), symbols, used, domain).summands()) {
      Formula colour =
          summand.colour().size() == 1
              ? summand.colour().get(0)
              : new Formula.Call(Formula.name(""), summand.colour(), node.location());
      (summand.subtracts() ? taken : added)
          .add(FormulaPredicates.is(summand.count(), 1) ? colour : summand.count().times(colour));
    }
    if (!used.isEmpty()) {
      throw ModelImport.fault(node, "the initial marking of this place has a variable in it");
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

  private void arc(XmlElement arc, Map<String, TransitionReader> transitions) {
    String kind = ModelImport.attribute(arc, "kind").orElse(arc.attribute("type"));
    Layout.Role role =
        Stream.of(Layout.Role.values())
            .filter(known -> known.name().equals(kind))
            .findFirst()
            .orElseThrow(() -> ModelImport.refusal(arc, "an arc of the kind " + Names.quote(kind)));
    Formula.Name place = ModelImport.name(arc, role == Layout.Role.OUTPUT ? "head" : "tail");
    Formula.Name name = ModelImport.name(arc, role == Layout.Role.OUTPUT ? "tail" : "head");
    TransitionReader transition = transitions.get(name.text());
    List<String> domain = symbols.places.get(place.text());
    if (transition == null || domain == null) {
      throw ModelImport.fault(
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
        transientSolver.map(solver -> ModelImport.attribute(solver, "time-T").orElse("1"));
    for (XmlElement formula : page.child("formulas").map(XmlElement::children).orElse(List.of())) {
      String text = ModelImport.attribute(formula, "expr").orElse("");
      String name = text.replaceAll("\\s+", "") + time.map(at -> " at " + at).orElse("");
      if (formula.attribute("language").equals("PERFORMANCE_INDEX") && measured.add(name)) {
        modelImport.measure(
            new Formula.Name(name, formula.location()),
            () -> {
              PerformanceIndexParser index =
                  new PerformanceIndexParser(
                      text,
                      formula.location(),
                      symbols,
                      time.map(at -> arithmetic(at, formula).real()).orElse(null));
              Formula measure = index.measure();
              if (index.droppedRemainder()) {
                modelImport.assume("a quotient of integers in a measure drops its remainder", name);
              }
              return measure;
            });
      }
    }
  }

  private GreatSpnExpressionParser arithmetic(String text, XmlElement node) {
    return new GreatSpnExpressionParser(text, node.location(), symbols, new HashMap<>());
  }
}
