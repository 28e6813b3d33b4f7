package dev.spn.tools.oris;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.ExpolynomialDensity;
import dev.spn.tools.reading.FormulaPredicates;
import dev.spn.tools.reading.ModelImport;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads the delay of a transition. */
final class OrisTiming {
  private final XmlElement property;
  private final BiFunction<String, Location, OrisExpressionParser> parsers;

  OrisTiming(XmlElement property, BiFunction<String, Location, OrisExpressionParser> parsers) {
    this.property = property;
    this.parsers = parsers;
  }

  private String type() {
    return property.attribute("property-data-type").replaceFirst("^\\d\\.type\\.", "");
  }

  /** ORIS has no immediate transitions apart from fixed delays of 0. */
  private boolean isImmediate() {
    return type().equals("immediate")
        || (type().equals("deterministic") && FormulaPredicates.is(formula("value"), 0));
  }

  /**
   * Whether its delay is neither immediate nor exponential, so that restarting its clock changes
   * the behaviour.
   */
  boolean hasClock() {
    return !isImmediate() && !type().equals("exponential");
  }

  void apply(TransitionBuilder transition, ModelImport modelImport) {
    if (isImmediate()) {
      transition.immediate();
    } else {
      modelImport.delay(() -> transition.delay(delay()));
    }
    if (isImmediate() || type().equals("deterministic")) {
      transition.weight(formula("weight", "1")).priority(formula("priority", "0"));
    }
  }

  private Formula.Call delay() {
    return switch (type()) {
      case "exponential" -> call("exp", "lambda");
      case "deterministic" -> call("det", "value");
      case "uniform" -> call("uniform", "eft", "lft");
      case "erlang" -> call("erlang", "k", "lambda");
      case "expolynomial" -> ExpolynomialDensity.delay(density(), property.location());
      default -> throw ModelImport.refusal(property, "the distribution " + Names.quote(type()));
    };
  }

  private Formula density() {
    String[] starts = property.attribute("efts").split(";", -1);
    String[] ends = property.attribute("lfts").split(";", -1);
    String[] pieces = property.attribute("expressions").split(";", -1);
    if (starts.length != pieces.length || ends.length != pieces.length) {
      throw ModelImport.fault(
          property, "efts, lfts and expressions must list the same number of pieces");
    }
    List<Formula> terms = new ArrayList<>();
    for (int i = 0; i < pieces.length; i++) {
      Formula end =
          ends[i].strip().matches("(?i)\\+?inf(inity)?")
              ? ExpolynomialDensity.NO_END
              : parser(ends[i]).whole();
      terms.add(
          parser(pieces[i])
              .density()
              .times(ExpolynomialDensity.window(parser(starts[i]).whole(), end)));
    }
    return new Formula.Operation(Operator.ADD, terms, property.location());
  }

  private Formula.Call call(String distribution, String... attributes) {
    return new Formula.Call(
        Formula.name(distribution),
        Stream.of(attributes).map(this::formula).toList(),
        property.location());
  }

  private Formula formula(String attribute) {
    return parser(
            ModelImport.attribute(property, attribute)
                .orElseThrow(() -> ModelImport.fault(property, "this delay has no " + attribute)))
        .whole();
  }

  private Formula formula(String attribute, String defaultValue) {
    return parser(ModelImport.attribute(property, attribute).orElse(defaultValue)).whole();
  }

  private OrisExpressionParser parser(String text) {
    return parsers.apply(text, property.location());
  }
}
