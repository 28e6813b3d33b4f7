package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Layout;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.FormulaPredicates;
import dev.spn.tools.reading.ModelImport;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Reads one transition of a page. Its colour variables are those that its arcs and expressions use.
 */
final class TransitionReader {
  /** Stands for the servers of a transition that has a table of rates in a {@code .net} file. */
  static final String LOAD_DEPENDENT = "<load-dependent>";

  private static final Pattern NUMBER = Pattern.compile("\\+?[\\d.]++([eE][+-]?\\d++)?");

  private final XmlElement node;
  private final SymbolTable symbols;
  private final ModelImport modelImport;
  private final Formula.Name name;
  private final TransitionBuilder builder;
  private final Map<String, String> used = new TreeMap<>();
  private boolean hasInputs;

  TransitionReader(XmlElement node, SymbolTable symbols, ModelImport modelImport) {
    this.node = node;
    this.symbols = symbols;
    this.modelImport = modelImport;
    name = ModelImport.name(node, "name");
    builder = modelImport.net.transition(name);
    modelImport.notePosition(name, false, node, PageReader.UNIT);
  }

  void arc(XmlElement arc, Layout.Role role, Formula.Name place, List<String> domain) {
    hasInputs |= role == Layout.Role.INPUT;
    String text =
        ModelImport.attribute(arc, "mult")
            .or(() -> ModelImport.attribute(arc, "multiplicity"))
            .orElse("1");
    if (!domain.isEmpty()) {
      MultisetParser.requireColours(text, arc, "the arc between " + place + " and " + name, place);
    }
    List<MultisetParser.Summand> summands =
        domain.isEmpty()
            ? List.of(
                new MultisetParser.Summand(
                    List.of(),
                    new GreatSpnExpressionParser(text, arc.location(), symbols, used).integer(),
                    false))
            : new MultisetParser(text, arc.location(), symbols, used, domain).summands();
    // Each of our inhibitor arcs has its own threshold, whereas GreatSPN adds up the terms that
    // fall on one colour.
    if (role == Layout.Role.INHIBITOR
        && !domain.isEmpty()
        && (summands.size() > 1
            || FormulaPredicates.any(
                summands.get(0).count(), part -> FormulaPredicates.is(part, Operator.MULTIPLY)))) {
      throw ModelImport.refusal(arc, "a coloured inhibitor arc with several terms or a predicate");
    }
    for (MultisetParser.Summand summand : summands) {
      builder.arc(
          new ColouredNet.ArcDeclaration(
              role,
              new Formula.Tokens(place, summand.colour(), arc.location()),
              summand.count(),
              summand.subtracts()));
    }
  }

  /** Reads the rest, once the arcs have shown the variables. */
  void finish() {
    switch (node.attribute("type")) {
      case "IMM" ->
          builder.immediate().weight(real("weight")).priority(parser("priority").integer());
      case "EXP" -> modelImport.delay(this::exponential);
      case "GEN" -> modelImport.delay(this::general);
      case "CONT" -> throw ModelImport.refusal(node, "the fluid transition " + name);
      default ->
          throw ModelImport.refusal(
              node, "a transition of the type " + Names.quote(node.attribute("type")));
    }
    if (!ModelImport.attribute(node, "guard").orElse("True").equals("True")) {
      builder.when(parser("guard").integer());
    }
    used.forEach(
        (variable, set) ->
            builder.variable(new Formula.Name(variable, node.location()), Formula.name(set)));
  }

  private void exponential() {
    if (node.attribute("nservers").equals(LOAD_DEPENDENT)) {
      throw ModelImport.fault(
          node, "the table of load-dependent rates of " + name + " is not read");
    }
    Formula rate = real("delay");
    builder.exp(rate);
    if (ModelImport.attribute(node, "delay").isEmpty()) {
      modelImport.assume("a missing rate is GreatSPN's default, 1", name);
    }
    Optional<String> servers = ModelImport.attribute(node, "nservers");
    if (!hasInputs
        || servers.filter(count -> count.equals("1") || count.equals("Single")).isPresent()) {
      return;
    }
    if (FormulaPredicates.readsMarking(rate)) {
      modelImport.assume(
          "a rate that depends on the marking is the whole rate, whatever the number of servers, as"
              + " in GreatSPN's solvers",
          name);
      return;
    }
    String text = ModelImport.attribute(node, "delay").orElse("1");
    if (!NUMBER.matcher(text).matches() && symbols.numbers.getOrDefault(text, true)) {
      modelImport.assume(
          "a rate that is no number, REAL constant or REAL template has one server, as in"
              + " GreatSPN's solvers; for more servers, make it a REAL constant",
          name);
      return;
    }
    if (servers.isEmpty()) {
      modelImport.assume(
          "a transition that names no number of servers has GreatSPN's default, infinitely many",
          name);
    }
    if (servers.orElse("Infinite").equals("Infinite")) {
      builder.infiniteServers();
    } else {
      builder.servers(parser("nservers").integer());
    }
  }

  private void general() {
    if (!Set.of("1", "Single").contains(ModelImport.attribute(node, "nservers").orElse("1"))) {
      modelImport.assume("a general delay has one server, whatever number the file gives it", name);
    }
    GeneralDelayParser delay =
        new GeneralDelayParser(
            ModelImport.attribute(node, "delay").orElse("I[1]"), node.location(), symbols, used);
    builder.delay(delay.delay());
    if (ModelImport.attribute(node, "delay").isEmpty()) {
      modelImport.assume("a missing general delay is a fixed one of 1", name);
    }
    if (delay.isScaled()) {
      modelImport.assume("a density is scaled so that its integral is 1", name);
    }
  }

  private Formula real(String attribute) {
    GreatSpnExpressionParser parser = parser(attribute);
    Formula value = parser.real();
    if (parser.dividedIntegers()) {
      modelImport.assume(
          "a quotient of integers in a rate or a weight is real, though GreatSPN's editor drops the"
              + " remainder of some, such as (1/2)",
          name);
    }
    return value;
  }

  private GreatSpnExpressionParser parser(String attribute) {
    return new GreatSpnExpressionParser(
        ModelImport.attribute(node, attribute).orElse("1"), node.location(), symbols, used);
  }
}
