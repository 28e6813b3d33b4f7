package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Layout;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.Formulas;
import dev.spn.tools.reading.Reading;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** One transition of a page. Its variables are those that its arcs and expressions use. */
final class TransitionAssembly {
  /** Stands for the servers of a transition that has a table of rates in a {@code .net} file. */
  static final String LOAD_DEPENDENT = "<load-dependent>";

  private static final Pattern NUMBER = Pattern.compile("\\+?[\\d.]++([eE][+-]?\\d++)?");

  private final XmlElement node;
  private final Symbols symbols;
  private final Reading reading;
  private final Formula.Name name;
  private final TransitionBuilder builder;
  private final Map<String, String> used = new TreeMap<>();
  private boolean hasInputs;

  TransitionAssembly(XmlElement node, Symbols symbols, Reading reading) {
    this.node = node;
    this.symbols = symbols;
    this.reading = reading;
    name = Reading.name(node, "name");
    builder = reading.net.transition(name);
    reading.draw(name, false, node, PageAssembly.UNIT);
  }

  void arc(XmlElement arc, Layout.Role role, Formula.Name place, List<String> domain) {
    hasInputs |= role == Layout.Role.INPUT;
    String text =
        Reading.attribute(arc, "mult").or(() -> Reading.attribute(arc, "multiplicity")).orElse("1");
    if (!domain.isEmpty()) {
      Multiset.requireColours(text, arc, "the arc between " + place + " and " + name, place);
    }
    List<Multiset.Summand> summands =
        domain.isEmpty()
            ? List.of(
                new Multiset.Summand(
                    List.of(),
                    new Arithmetic(text, arc.location(), symbols, used).integer(),
                    false))
            : new Multiset(text, arc.location(), symbols, used, domain).summands();
    // Our inhibitors each have their own threshold, where GreatSPN adds up those that meet in a
    // colour.
    if (role == Layout.Role.INHIBITOR
        && !domain.isEmpty()
        && (summands.size() > 1
            || Formulas.any(
                summands.get(0).count(), part -> Formulas.is(part, Operator.MULTIPLY)))) {
      throw Reading.refusal(arc, "a coloured inhibitor arc with several terms or a predicate");
    }
    for (Multiset.Summand summand : summands) {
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
      case "EXP" -> reading.delay(this::exponential);
      case "GEN" -> reading.delay(this::general);
      case "CONT" -> throw Reading.refusal(node, "the fluid transition " + name);
      default ->
          throw Reading.refusal(
              node, "a transition of the type " + Names.quote(node.attribute("type")));
    }
    if (!Reading.attribute(node, "guard").orElse("True").equals("True")) {
      builder.when(parser("guard").integer());
    }
    used.forEach(
        (variable, set) ->
            builder.variable(new Formula.Name(variable, node.location()), Formula.name(set)));
  }

  private void exponential() {
    if (node.attribute("nservers").equals(LOAD_DEPENDENT)) {
      throw Reading.fault(node, "the table of load-dependent rates of " + name + " is not read");
    }
    Formula rate = real("delay");
    builder.exp(rate);
    if (Reading.attribute(node, "delay").isEmpty()) {
      reading.assume("a missing rate is GreatSPN's default, 1", name);
    }
    Optional<String> servers = Reading.attribute(node, "nservers");
    if (!hasInputs
        || servers.filter(count -> count.equals("1") || count.equals("Single")).isPresent()) {
      return;
    }
    if (Formulas.readsMarking(rate)) {
      reading.assume(
          "a rate that depends on the marking is the whole rate, whatever the number of servers, as"
              + " in GreatSPN's solvers",
          name);
      return;
    }
    String text = Reading.attribute(node, "delay").orElse("1");
    if (!NUMBER.matcher(text).matches() && symbols.numbers.getOrDefault(text, true)) {
      reading.assume(
          "a rate that is no number, REAL constant or REAL template has one server, as in"
              + " GreatSPN's solvers; for more servers, make it a REAL constant",
          name);
      return;
    }
    if (servers.isEmpty()) {
      reading.assume(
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
    if (!Set.of("1", "Single").contains(Reading.attribute(node, "nservers").orElse("1"))) {
      reading.assume("a general delay has one server, whatever number the file gives it", name);
    }
    GeneralDelay delay =
        new GeneralDelay(
            Reading.attribute(node, "delay").orElse("I[1]"), node.location(), symbols, used);
    builder.delay(delay.delay());
    if (Reading.attribute(node, "delay").isEmpty()) {
      reading.assume("a missing general delay is a fixed one of 1", name);
    }
    if (delay.isScaled()) {
      reading.assume("a density is scaled so that its integral is 1", name);
    }
  }

  private Formula real(String attribute) {
    Arithmetic parser = parser(attribute);
    Formula value = parser.real();
    if (parser.dividedIntegers()) {
      reading.assume(
          "a quotient of integers in a rate or a weight is real, though GreatSPN's editor drops the"
              + " remainder of some, such as (1/2)",
          name);
    }
    return value;
  }

  private Arithmetic parser(String attribute) {
    return new Arithmetic(
        Reading.attribute(node, attribute).orElse("1"), node.location(), symbols, used);
  }
}
