package dev.spn.tools.prism;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.tools.writing.Dependencies;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The text of a PRISM model: constants, formulas, one module, and rewards for the measures. */
final class PrismWriter {
  private final CompiledNet compiled;
  private final Net net;
  private final Context context;
  private final Identifiers names;
  private final PrismLanguage language;
  private final StringBuilder text = new StringBuilder();

  PrismWriter(CompiledNet compiled, Context context) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.context = context;
    names = new Identifiers(net, PrismLanguage.RESERVED);
    language = new PrismLanguage(net, names);
  }

  String text() {
    for (Transition transition : net.transitions()) {
      if (transition.isImmediate()) {
        throw language.refusal("the immediate transition " + transition);
      }
    }
    Optional<String> why = compiled.whyNotMarkovian();
    if (why.isPresent()) {
      throw language.refusal("a net that is no Markov chain: " + why.get());
    }
    line("// If a long-run property does not converge, run PRISM with -power: its default method,");
    line("// Jacobi's, oscillates on many queues and cycles.");
    line("ctmc\n");
    for (Parameter parameter : net.parameters()) {
      boolean whole = language.typeOf(parameter) == TypedLanguage.Type.INTEGER;
      TypedLanguage.Text value =
          whole
              ? language.integer(parameter.definition())
              : language.number(language.of(parameter.definition()));
      line(
          "const "
              + (whole ? "int " : "double ")
              + names.value(parameter.name())
              + " = "
              + TypedLanguage.withoutParentheses(value)
              + ";");
    }
    net.lets().stream()
        .filter(let -> !let.readsTime())
        .forEach(
            let ->
                line(
                    "formula "
                        + names.value(let.name())
                        + " = "
                        + TypedLanguage.withoutParentheses(language.of(let.definition()))
                        + ";"));
    VariableRanges ranges = new VariableRanges(compiled, language, context);
    String check = checkOf(ranges.assumedParameters()).map(name -> " + " + name).orElse("");
    line("\nmodule " + names.fresh(net.name()));
    for (Place place : VariableOrder.of(net)) {
      String initial =
          TypedLanguage.withoutParentheses(language.integer(place.initial()))
              + (place.index() == 0 ? check : "");
      line(
          "  " + names.place(place.name()) + " : " + ranges.type(place) + " init " + initial + ";");
    }
    line("");
    net.transitions().forEach(transition -> line(command(transition, ranges)));
    line("endmodule");
    (net.measures().isEmpty() ? net.defaultMeasures() : net.measures()).forEach(this::measure);
    names.warn("PRISM", context);
    return text.toString();
  }

  /**
   * Declares a constant that is 0, and that PRISM cannot evaluate once one of these parameters is
   * changed. Otherwise the guards would silently cut the model off at the old ranges. PRISM has no
   * assertions, but it stops at a remainder by 0 in a constant that the model uses.
   */
  private Optional<String> checkOf(List<Parameter> parameters) {
    List<TypedLanguage.Text> unchanged =
        parameters.stream()
            .filter(
                each ->
                    Dependencies.isIndependent(each)
                        || language.typeOf(each) == TypedLanguage.Type.INTEGER)
            .map(
                each ->
                    language.operation(
                        Operator.EQUAL,
                        List.of(language.of(each), language.constant(each.value()))))
            .toList();
    if (unchanged.isEmpty()) {
      return Optional.empty();
    }
    String name = names.fresh("range_check");
    TypedLanguage.Text divisor = language.number(language.operation(Operator.AND, unchanged));
    line(
        "\n"
            + "// The ranges below hold for these values, and with others PRISM cannot evaluate"
            + " this 0.");
    line(
        "// Convert the model again with -p, or widen the ranges and their guards, and write 0"
            + " here.");
    line("const int " + name + " = mod(0, " + TypedLanguage.withoutParentheses(divisor) + ");");
    return Optional.of(name);
  }

  private String command(Transition transition, VariableRanges ranges) {
    List<TypedLanguage.Text> conditions = new ArrayList<>();
    transition.inputs().forEach(arc -> conditions.add(compare(arc, Operator.AT_LEAST)));
    transition.inhibitors().forEach(arc -> conditions.add(compare(arc, Operator.LESS)));
    conditions.addAll(ranges.conditions(transition));
    transition.guard().ifPresent(guard -> conditions.add(language.of(guard)));
    Expression each = compiled.rate(transition).orElseThrow();
    TypedLanguage.Text rate = language.totalRate(transition, each);
    conditions.addAll(rateConditions(transition, each));
    StringJoiner update = new StringJoiner(" & ").setEmptyValue("true");
    language
        .successor(transition)
        .forEach(
            (place, tokens) ->
                update.add(
                    "("
                        + names.place(place.name())
                        + "' = "
                        + TypedLanguage.withoutParentheses(tokens)
                        + ")"));
    String guard =
        conditions.isEmpty()
            ? "true"
            : TypedLanguage.withoutParentheses(language.operation(Operator.AND, conditions));
    return "  ["
        + names.transition(transition)
        + "] "
        + guard
        + " -> "
        + rate.text()
        + " : "
        + update
        + ";";
  }

  /** PRISM refuses a rate that is 0 or infinite in any valuation where the guard holds. */
  private List<TypedLanguage.Text> rateConditions(Transition transition, Expression rate) {
    List<TypedLanguage.Text> conditions = new ArrayList<>();
    for (Expression factor : List.of(rate, transition.servers())) {
      if (factor.constantValue().orElse(0) == 0) {
        conditions.add(
            language.operation(
                Operator.GREATER, List.of(language.of(factor), language.constant(0))));
      }
    }
    isFinite(rate).ifPresent(conditions::add);
    return conditions;
  }

  /** The condition that an expression is finite, if some valuation may make it otherwise. */
  private Optional<TypedLanguage.Text> isFinite(Expression expression) {
    if (Dependencies.parts(Stream.of(expression)).noneMatch(PrismWriter::mayBeInfinite)) {
      return Optional.empty();
    }
    TypedLanguage.Text size = language.operation(Operator.ABS, List.of(language.of(expression)));
    return Optional.of(
        language.operation(Operator.AT_MOST, List.of(size, language.constant(1e308))));
  }

  private static boolean mayBeInfinite(Expression part) {
    return part instanceof Expression.Operation operation
        && switch (operation.operator()) {
          case DIVIDE ->
              operation.operands().stream().skip(1).anyMatch(by -> by.constantValue().isEmpty());
          case POWER, EXP, LOG -> operation.constantValue().isEmpty();
          default -> false;
        };
  }

  private TypedLanguage.Text compare(Arc arc, Operator operator) {
    return language.operation(
        operator, List.of(language.count(arc.place()), language.integer(arc.weight())));
  }

  private void measure(Measure measure) {
    if (!(measure.expression() instanceof Query query)
        || !hasProperty(query.kind())
        || (!query.kind().countsFirings() && query.reward().readsTime())) {
      context.warn(
          "the measure "
              + Names.spell(measure.name())
              + " is left out: it is no single property of PRISM");
      return;
    }
    String name = names.fresh(measure.name());
    String rewards = "R{\"" + name + "\"}=? [ ";
    String down =
        query.kind().watchesFailures()
            ? language.operation(Operator.NOT, List.of(language.of(query.reward()))).text()
            : "";
    line("");
    for (double time : query.kind().isTransient() ? query.times() : List.of(0.0)) {
      String at = language.constant(time).text();
      line(
          "// "
              + switch (query.kind()) {
                case AT -> rewards + "I=" + at + " ]";
                case ACCUMULATED, FIRINGS -> rewards + "C<=" + at + " ]";
                case AVERAGE -> "(" + rewards + "C<=" + at + " ]) / " + at;
                case UNRELIABILITY -> "P=? [ F<=" + at + " " + down + " ]";
                case RELIABILITY -> "P=? [ G<=" + at + " !" + down + " ]";
                case MTTF -> rewards + "F " + down + " ]";
                case STEADY, THROUGHPUT -> rewards + "S ]";
                case MUT, MDT, MTBF, MEAN, VARIANCE, CDF, TAIL, QUANTILE, DISTRIBUTION, UNTIL ->
                    throw new IllegalArgumentException(query + " is no property");
              });
    }
    line("rewards \"" + name + "\"");
    query
        .transitions()
        .forEach(transition -> line("  [" + names.transition(transition) + "] true : 1;"));
    if (query.transitions().isEmpty()) {
      line("  " + stateReward(query) + ";");
    }
    line("endrewards");
  }

  private static boolean hasProperty(Query.Kind kind) {
    return switch (kind) {
      case STEADY,
          THROUGHPUT,
          AT,
          ACCUMULATED,
          AVERAGE,
          FIRINGS,
          RELIABILITY,
          UNRELIABILITY,
          MTTF ->
          true;
      case MUT, MDT, MTBF, MEAN, VARIANCE, CDF, TAIL, QUANTILE, DISTRIBUTION, UNTIL -> false;
    };
  }

  /**
   * The state reward of a query, guarded to be finite: PRISM refuses the model if a reward is
   * infinite in any valuation, even an unreachable one.
   */
  private String stateReward(Query query) {
    if (query.kind().countsFirings() || query.kind().watchesFailures()) {
      return query.kind().countsFirings() ? "true : 0" : "true : 1";
    }
    return isFinite(query.reward()).map(TypedLanguage::withoutParentheses).orElse("true")
        + " : "
        + language.number(language.of(query.reward())).text();
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
