package dev.spn.cpn.psa;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Model;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Evaluates the stochastic layer: numbers, parameters, arithmetic and the built-in laws. */
final class OpenPsaEvaluator {
  private static final int MAX_DEPTH = 500;
  private static final Map<String, Operator> OPERATORS =
      Map.ofEntries(
          Map.entry("add", Operator.ADD),
          Map.entry("sub", Operator.SUBTRACT),
          Map.entry("mul", Operator.MULTIPLY),
          Map.entry("div", Operator.DIVIDE),
          Map.entry("neg", Operator.NEGATE),
          Map.entry("pow", Operator.POWER),
          Map.entry("min", Operator.MIN),
          Map.entry("max", Operator.MAX),
          Map.entry("abs", Operator.ABS),
          Map.entry("floor", Operator.FLOOR),
          Map.entry("ceil", Operator.CEIL),
          Map.entry("exp", Operator.EXP),
          Map.entry("log", Operator.LOG),
          Map.entry("sqrt", Operator.SQRT));

  private final OpenPsaDefinitions definitions;
  private final OptionalDouble time;
  private final Map<String, Double> known = new HashMap<>();
  private final Set<String> open = new HashSet<>();

  OpenPsaEvaluator(OpenPsaDefinitions definitions, Model model, OptionalDouble time) {
    this.definitions = definitions;
    this.time = time;
    model.boundParameters().forEach(parameter -> known.put(parameter.name(), parameter.value()));
  }

  static double number(XmlElement element) {
    String text = element.attribute("value").strip();
    if (!text.matches("[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?")
        || Double.isInfinite(Double.parseDouble(text))) {
      throw new ModelException(
          element.location(),
          "the value must be a number, but is " + Names.quote(text),
          text.contains(",") ? "write a decimal point" : "");
    }
    return Double.parseDouble(text);
  }

  static boolean truth(XmlElement element) {
    String text = element.attribute("value").strip();
    if (!Set.of("true", "false", "1", "0").contains(text)) {
      throw new ModelException(
          element.location(), "the value must be true or false, but is " + Names.quote(text), "");
    }
    return text.equals("true") || text.equals("1");
  }

  double probability(XmlElement event) {
    double value = defined(event);
    if (!(value >= 0 && value <= 1)) {
      throw new ModelException(
          event.location(),
          "the probability of "
              + Names.quote(event.attribute("name"))
              + " must be from 0 to 1, but is "
              + Names.number(value),
          "");
    }
    return value;
  }

  private double defined(XmlElement definition) {
    List<XmlElement> content = OpenPsaDefinitions.content(definition);
    if (content.size() != 1) {
      throw new ModelException(
          definition.location(),
          "<" + definition.name() + "> takes one expression, not " + content.size(),
          "");
    }
    return value(content.get(0));
  }

  private double value(XmlElement element) {
    return switch (element.name()) {
      case "float", "int" -> number(element);
      case "bool" -> truth(element) ? 1 : 0;
      case "pi" -> Math.PI;
      case "parameter" -> parameter(element);
      case "system-mission-time", "mission-time" ->
          time.orElseThrow(
              () ->
                  new ModelException(
                      element.location(),
                      "this probability depends on the mission time, which the file does not give",
                      "give it with --time, in the unit of the rates"));
      case "exponential", "GLM", "Weibull", "periodic-test" ->
          BuiltInUnavailability.unavailability(element, arguments(element));
      default -> arithmetic(element);
    };
  }

  private double parameter(XmlElement reference) {
    XmlElement definition = OpenPsaDefinitions.find(definitions.parameters, reference);
    String name = definition.attribute("name");
    Double value = known.get(name);
    if (value == null) {
      if (!open.add(name) || open.size() > MAX_DEPTH) {
        throw new ModelException(
            reference.location(),
            "the parameter "
                + Names.quote(name)
                + " is defined in terms of itself, or through more than "
                + MAX_DEPTH
                + " others",
            "");
      }
      value = defined(definition);
      open.remove(name);
      known.put(name, value);
    }
    return value;
  }

  private double arithmetic(XmlElement element) {
    Operator operator = OPERATORS.get(element.name());
    if (operator == null) {
      throw OpenPsaDefinitions.unsupported(
          element,
          element.name().endsWith("deviate")
              ? "put its mean in its place"
              : "numbers, parameters, arithmetic, exponential, GLM, Weibull and periodic-test are"
                  + " read");
    }
    double[] operands = arguments(element);
    if (operands.length == 0 || (operator.arity() == 1 && operands.length > 1)) {
      throw new ModelException(
          element.location(),
          "<" + element.name() + "> cannot take " + operands.length + " arguments",
          "");
    }
    return operator.arity() == 1
        ? operator.apply(operands[0], 0, 0)
        : DoubleStream.of(operands).reduce((a, b) -> operator.apply(a, b, 0)).orElseThrow();
  }

  private double[] arguments(XmlElement element) {
    return OpenPsaDefinitions.content(element).stream().mapToDouble(this::value).toArray();
  }
}
