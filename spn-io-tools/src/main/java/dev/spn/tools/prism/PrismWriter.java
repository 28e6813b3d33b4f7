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
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateSpace;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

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
              + TypedLanguage.bare(value)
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
                        + TypedLanguage.bare(language.of(let.definition()))
                        + ";"));
    List<String> commands = net.transitions().stream().map(this::command).toList();
    line("\nmodule " + names.fresh(net.name()));
    variables();
    line("");
    commands.forEach(this::line);
    line("endmodule");
    (net.measures().isEmpty() ? net.defaultMeasures() : net.measures()).forEach(this::measure);
    names.warn("PRISM", context);
    return text.toString();
  }

  private void variables() {
    int[] bounds = bounds();
    for (Place place : net.places()) {
      String range =
          place
              .capacity()
              .map(most -> "[0.." + TypedLanguage.bare(language.integer(most)) + "]")
              .orElse(
                  bounds.length == 0 ? "int" : "[0.." + Math.max(1, bounds[place.index()]) + "]");
      line(
          "  "
              + names.place(place.name())
              + " : "
              + range
              + " init "
              + TypedLanguage.bare(language.integer(place.initial()))
              + ";");
    }
  }

  /** The most tokens that each place reaches; none if that is not needed, or cannot be found. */
  private int[] bounds() {
    if (net.places().stream().allMatch(place -> place.capacity().isPresent())) {
      return new int[0];
    }
    try {
      StateSpace space = context.service(StateSpaceBuilder.class).explore(net);
      int[] bounds = new int[net.places().size()];
      for (int state = 0; state < space.size(); state++) {
        int[] marking = space.marking(state);
        Arrays.setAll(bounds, place -> Math.max(bounds[place], marking[place]));
      }
      line("  // The ranges are for the constants above.");
      return bounds;
    } catch (AnalysisException e) {
      context.warn(
          "the variables have no ranges, so only PRISM's simulator and explicit engine take them: "
              + e.problem());
      return new int[0];
    }
  }

  private String command(Transition transition) {
    List<TypedLanguage.Text> conditions = new ArrayList<>();
    transition.inputs().forEach(arc -> conditions.add(compare(arc, Operator.AT_LEAST)));
    transition.inhibitors().forEach(arc -> conditions.add(compare(arc, Operator.LESS)));
    conditions.addAll(language.room(transition, place -> true));
    transition.guard().ifPresent(guard -> conditions.add(language.of(guard)));
    Expression each = compiled.rate(transition).orElseThrow();
    TypedLanguage.Text rate = language.totalRate(transition, each);
    if (each.constantValue().orElse(0) == 0) {
      conditions.add(
          language.operation(Operator.GREATER, List.of(language.of(each), language.constant(0))));
    }
    StringJoiner update = new StringJoiner(" & ").setEmptyValue("true");
    language
        .successor(transition)
        .forEach(
            (place, tokens) ->
                update.add(
                    "(" + names.place(place.name()) + "' = " + TypedLanguage.bare(tokens) + ")"));
    String guard =
        conditions.isEmpty()
            ? "true"
            : TypedLanguage.bare(language.operation(Operator.AND, conditions));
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

  private TypedLanguage.Text compare(Arc arc, Operator operator) {
    return language.operation(
        operator, List.of(language.count(arc.place()), language.integer(arc.weight())));
  }

  private void measure(Measure measure) {
    if (!(measure.expression() instanceof Query query)
        || Set.of(Query.Kind.MUT, Query.Kind.MDT, Query.Kind.MTBF).contains(query.kind())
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
                default -> rewards + "S ]";
              });
    }
    line("rewards \"" + name + "\"");
    query
        .transitions()
        .forEach(transition -> line("  [" + names.transition(transition) + "] true : 1;"));
    if (query.transitions().isEmpty()) {
      line(
          "  true : "
              + (query.kind().countsFirings()
                  ? "0"
                  : query.kind().watchesFailures()
                      ? "1"
                      : language.number(language.of(query.reward())).text())
              + ";");
    }
    line("endrewards");
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
