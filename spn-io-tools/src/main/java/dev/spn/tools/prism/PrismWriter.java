package dev.spn.tools.prism;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateSpace;
import dev.spn.tools.writing.Dependencies;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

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
    writeModule();
    names.warn("PRISM", context);
    return text.toString();
  }

  private void writeModule() {
    StateSpace space =
        net.transitions().stream().anyMatch(Transition::isImmediate)
            ? context.service(StateSpaceBuilder.class).explore(net)
            : null;
    int[] start = space == null ? net.initialMarking() : tangibleStart(space);
    boolean startsVanishing = !Arrays.equals(start, net.initialMarking());
    VariableRanges ranges = new VariableRanges(compiled, language, context);
    String check = checkOf(ranges.assumedParameters()).map(name -> " + " + name).orElse("");
    line("\nmodule " + names.fresh(net.name()));
    for (Place place : VariableOrder.of(net)) {
      String initial =
          startsVanishing
              ? Integer.toString(start[place.index()])
              : TypedLanguage.withoutParentheses(language.integer(place.initial()));
      line(
          "  "
              + names.place(place.name())
              + " : "
              + ranges.type(place)
              + " init "
              + initial
              + (place.index() == 0 ? check : "")
              + ";");
    }
    line("");
    FiringSequences sequences =
        space == null
            ? FiringSequences.ofTimed(net)
            : FiringSequences.of(compiled, space, language, context.service(Cancellation.class));
    List<PrismCommands.Command> commands =
        new PrismCommands(compiled, language, names, ranges, sequences).all();
    commands.forEach(command -> line(command.text()));
    line("endmodule");
    PrismProperties properties = new PrismProperties(language, names, commands, startsVanishing);
    for (Measure measure : net.measures().isEmpty() ? net.defaultMeasures() : net.measures()) {
      List<String> lines = properties.of(measure);
      if (lines.isEmpty()) {
        context.warn(
            "the measure "
                + Names.spell(measure.name())
                + " is left out: it is no single property of PRISM");
      } else {
        line("\n" + String.join("\n", lines));
      }
    }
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

  /** The tangible marking in which a net with immediate transitions starts. */
  private int[] tangibleStart(StateSpace space) {
    if (space.size() > 1 && space.initialProbability(1) > 0) {
      throw language.refusal("a start that immediate transitions choose at random");
    }
    return space.marking(0);
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
