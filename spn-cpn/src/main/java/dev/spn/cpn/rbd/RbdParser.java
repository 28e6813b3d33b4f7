package dev.spn.cpn.rbd;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Definition;
import dev.spn.api.service.TokenReader;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.UnitTransition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Parses the declarations of a block diagram. */
final class RbdParser {
  private static final List<String> KEYWORDS =
      List.of("unit", "block", "system", "param", "let", "measure", "net");
  private static final List<String> UNIT_TRANSITIONS =
      Stream.of(UnitTransition.values()).map(UnitTransition::toString).toList();

  final List<Definition> parameters = new ArrayList<>();
  final List<Definition> measures = new ArrayList<>();
  String name;

  private final Source source;
  private final TokenReader tokens;
  private final List<DiagramDeclaration.Unit> units = new ArrayList<>();
  private final List<Definition> blocks = new ArrayList<>();
  private final List<Definition> systems = new ArrayList<>();
  private final List<Definition> lets = new ArrayList<>();

  RbdParser(Source source, TokenReader tokens) {
    this.source = source;
    this.tokens = tokens;
    name = source.stem();
  }

  DiagramDeclaration parse() {
    while (!tokens.atEnd()) {
      switch (keyword(KEYWORDS, "a declaration")) {
        case "unit" -> units();
        case "block" -> definitions("block", blocks);
        case "system" -> definitions("system", systems);
        case "param" -> definitions("parameter", parameters);
        case "let" -> definitions("let", lets);
        case "measure" -> definitions("measure", measures);
        default -> name = tokens.name("the name of the net").text();
      }
    }
    if (systems.isEmpty()) {
      throw new ModelException(
          Location.of(source),
          "the diagram has no system",
          "name its outermost block, as in: system S = series(A, B)");
    }
    if (systems.size() > 1) {
      throw new ModelException(
          systems.get(1).name().location(),
          "a diagram has one system, and this is a second",
          "declare it with `block`");
    }
    blocks.addAll(systems);
    return new DiagramDeclaration(
        List.copyOf(units),
        List.copyOf(blocks),
        systems.get(0).name(),
        lets.stream()
            .map(
                let ->
                    new ColouredNet.LetDeclaration(
                        let.name(), List.of(), Objects.requireNonNull(let.formula())))
            .toList());
  }

  private String keyword(List<String> words, String what) {
    for (String word : words) {
      if (tokens.accept(word)) {
        return word;
      }
    }
    throw tokens.expectedOneOf(what, words);
  }

  private void definitions(String kind, List<Definition> into) {
    do {
      Formula.Name defined = tokens.name("the name of a " + kind);
      tokens.expect("=", "write " + defined + " = ...");
      into.add(new Definition(defined, tokens.formula()));
    } while (tokens.accept(","));
  }

  private void units() {
    List<Formula.Name> names = new ArrayList<>();
    do {
      names.add(tokens.name("the name of a unit"));
    } while (tokens.accept(","));
    tokens.expect("{", "a unit is written like this: unit A, B { fail exp(0.01) repair exp(1) }");
    Map<UnitTransition, DiagramDeclaration.Timing> timings = new EnumMap<>(UnitTransition.class);
    while (!tokens.accept("}")) {
      UnitTransition unitTransition =
          UnitTransition.valueOf(
              keyword(UNIT_TRANSITIONS, "a unit's transition or \"}\"").toUpperCase(Locale.ROOT));
      Formula delay = tokens.formula();
      if (timings.put(unitTransition, timing(unitTransition, delay)) != null) {
        throw new ModelException(
            delay.location(), names.get(0) + " has a second " + unitTransition, "keep one");
      }
    }
    names.forEach(
        unit -> units.add(new DiagramDeclaration.Unit(unit, Collections.unmodifiableMap(timings))));
  }

  /** Reads the clauses that follow a delay, in either order. */
  private DiagramDeclaration.Timing timing(UnitTransition unitTransition, Formula delay) {
    if (!(delay instanceof Formula.Call)
        && !(delay instanceof Formula.Name word && word.text().equals("immediate"))) {
      throw new ModelException(
          delay.location(),
          "expected the timing of " + unitTransition,
          "write a delay such as exp(2) or det(1), or immediate");
    }
    Formula shift = tokens.accept("shift") ? tokens.formula() : null;
    String policy =
        tokens.accept("policy") ? tokens.name("the name of a firing policy").text() : null;
    shift = shift == null && tokens.accept("shift") ? tokens.formula() : shift;
    return new DiagramDeclaration.Timing(
        delay instanceof Formula.Call call ? call : null, shift, policy);
  }
}
