package dev.spn.tools.greatspn;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a project with one net, which leaves no value to GreatSPN's defaults. Its measures
 * page selects DSPN-Tool, the one solver that takes throughputs, guards and general delays.
 */
final class ProjectWriter {
  private static final int NODES_PER_ROW = 12;
  private static final Map<String, String> DENSITIES =
      Map.of("det", "I", "uniform", "Uniform", "erlang", "Erlang");
  private static final String ONE_SOLVER =
      "solve the file with MC4CSLTA, as its measures page does: GreatSPN's other solvers can"
          + " misread guards, general delays, and formulas in rates, weights and arcs";

  private final CompiledNet compiled;
  private final Net net;
  private final Layout layout;
  private final ProjectConstants constants;
  private final Identifiers names;
  private final ProjectLanguage language;
  private final GuardLanguage guards;
  private final List<Double> priorities;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder arcs = new StringBuilder();
  private int unplaced;

  ProjectWriter(CompiledNet compiled, Layout layout, ProjectConstants constants) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.layout = layout;
    this.constants = constants;
    names = new Identifiers(net, ProjectLanguage.RESERVED);
    language = new ProjectLanguage(net, names, constants);
    guards = new GuardLanguage(net, names, constants);
    priorities =
        net.transitions().stream()
            .filter(Transition::isImmediate)
            .map(this::priority)
            .distinct()
            .sorted()
            .toList();
  }

  private double priority(Transition transition) {
    return constants.fix(transition.priority());
  }

  String text() {
    String name = Identifiers.plain(net.name());
    text.append(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<project name=\""
            + name
            + "\" version=\"121\">\n");
    text.append("  <gspn name=\"" + name + "\">\n    <nodes>\n");
    for (Parameter parameter : net.parameters()) {
      if (constants.contains(parameter)) {
        node(
            "constant",
            names.value(parameter.name()),
            null,
            "consttype",
            language.typeOf(parameter).name(),
            "value",
            TypedLanguage.withoutParentheses(language.constant(parameter.value())));
      }
    }
    for (Place place : net.places()) {
      node(
          "place",
          names.place(place.name()),
          layout.places().get(place.name()),
          "marking",
          TypedLanguage.withoutParentheses(language.plainInteger(place.initial())));
    }
    requireNoTies();
    net.transitions().forEach(this::transition);
    text.append("    </nodes>\n    <edges>\n").append(arcs).append("    </edges>\n  </gspn>\n");
    text.append(
        "  <measures gspn-name=\""
            + name
            + "\" name=\"Measures\">\n    <assignments/>\n    <mc4cslta/>\n    <formulas>\n");
    measures();
    return text.append("    </formulas>\n  </measures>\n</project>\n").toString();
  }

  /**
   * Warns of whatever the written project does not hold as the model has it. Call it after {@link
   * #text}.
   */
  void warn(Context context) {
    List<String> fixed = constants.fixed().stream().map(Parameter::toString).toList();
    if (!fixed.isEmpty()) {
      context.warn(
          "GreatSPN takes no formula in a marking and in some other places, so the file has numbers"
              + " in place of "
              + Names.some(fixed)
              + "; for other values, convert again with -p");
    }
    warnings.forEach(context::warn);
    names.warn("GreatSPN", context);
  }

  /** GreatSPN has no priorities or weights for delays that end together. */
  private void requireNoTies() {
    List<Transition> fixed =
        net.transitions().stream()
            .filter(
                each ->
                    each.delay().filter(delay -> delay.distribution().equals("det")).isPresent())
            .toList();
    for (Transition transition : fixed) {
      if (priority(transition) != priority(fixed.get(0))
          || !transition.weight().toString().equals(fixed.get(0).weight().toString())) {
        throw language.refusal(
            "the priorities or weights that settle a tie between "
                + fixed.get(0)
                + " and "
                + transition);
      }
    }
  }

  private void transition(Transition transition) {
    if (transition.blocksAfter()
        || !transition.resets().isEmpty()
        || !transition.policy().orElse("prd").equals("prd")) {
      throw language.refusal(
          (transition.blocksAfter()
                  ? "blocking after"
                  : transition.resets().isEmpty() ? "the policy" : "the resets")
              + ", as "
              + transition
              + " has it");
    }
    List<String> attributes = new ArrayList<>(timing(transition));
    transition.inputs().forEach(arc -> arc(transition, Layout.Role.INPUT, arc));
    transition.outputs().forEach(arc -> arc(transition, Layout.Role.OUTPUT, arc));
    List<TypedLanguage.Text> conditions = new ArrayList<>();
    for (Arc arc : transition.inhibitors()) {
      if (arc.fixedWeight().orElse(0) > 0) {
        arc(transition, Layout.Role.INHIBITOR, arc);
      } else {
        conditions.add(
            guards.operation(
                Operator.LESS, List.of(guards.count(arc.place()), guards.integer(arc.weight()))));
      }
    }
    conditions.addAll(capacities(transition));
    transition.guard().ifPresent(guard -> conditions.add(guards.of(guard)));
    if (!conditions.isEmpty()) {
      attributes.addAll(
          List.of(
              "guard",
              TypedLanguage.withoutParentheses(guards.operation(Operator.AND, conditions))));
      warnings.add(ONE_SOLVER);
    }
    Stream.of(language, guards)
        .flatMap(each -> each.takeUnsolvable().stream())
        .forEach(what -> warnUnsolvable(what, transition));
    node(
        "transition",
        names.transition(transition),
        layout.transitions().get(transition.name()),
        attributes.toArray(String[]::new));
  }

  private void warnUnsolvable(String what, Transition transition) {
    warnings.add(
        "GreatSPN's editor opens the file, but its solvers cannot read "
            + what
            + " in "
            + transition);
  }

  /**
   * The conditions that keep a firing within the capacities. Where it just adds one token, an
   * inhibitor arc is written instead, which every solver takes.
   */
  private List<TypedLanguage.Text> capacities(Transition transition) {
    Set<Place> tested =
        Stream.concat(transition.inputs().stream(), transition.inhibitors().stream())
            .map(Arc::place)
            .collect(Collectors.toSet());
    List<TypedLanguage.Text> conditions = new ArrayList<>();
    for (Arc arc : transition.outputs()) {
      Place place = arc.place();
      Expression capacity = place.capacity().orElse(null);
      if (capacity == null) {
        continue;
      }
      if (place.capacityTokens().orElseThrow() > 0
          && arc.weight().equals(new Expression.Constant(1))
          && !tested.contains(place)) {
        arc(transition, Layout.Role.INHIBITOR, new Arc(place, capacity));
      } else {
        TypedLanguage.Text after = Objects.requireNonNull(guards.successor(transition).get(place));
        conditions.add(
            guards.operation(Operator.AT_MOST, List.of(after, guards.integer(capacity))));
      }
    }
    return conditions;
  }

  private List<String> timing(Transition transition) {
    if (transition.isImmediate()) {
      String rank =
          Integer.toString(1 + Collections.binarySearch(priorities, priority(transition)));
      if (transition.weight().constantValue().isEmpty()) {
        warnUnsolvable("a weight that depends on the marking", transition);
      }
      return List.of(
          "type", "IMM", "weight", coefficient(language.of(transition.weight())), "priority", rank);
    }
    double servers = transition.servers().constantValue().orElseThrow();
    Expression rate = compiled.rate(transition).orElse(null);
    if (rate == null) {
      return List.of("type", "GEN", "delay", density(transition, servers));
    }
    // The solvers take servers only as a number, and only for a plain rate.
    TypedLanguage.Text each = language.of(rate);
    if (isPlain(each)
        && servers > 0
        && !constants.areReadBy(transition.servers())
        && transition.inputs().stream().anyMatch(arc -> arc.fixedWeight().orElse(0) > 0)) {
      String count = Double.isInfinite(servers) ? "Infinite" : Long.toString(Math.round(servers));
      return List.of("type", "EXP", "delay", each.text(), "nservers", count);
    }
    String total = coefficient(language.totalRate(transition, rate));
    return List.of("type", "EXP", "delay", total, "nservers", "1");
  }

  private String density(Transition transition, double servers) {
    Delay delay = transition.delay().orElseThrow();
    String density = DENSITIES.get(delay.distribution());
    if (density == null || servers != 1) {
      throw language.refusal(
          (density == null ? "the delay " + delay : "the servers") + " of " + transition);
    }
    constants.fix(transition.servers());
    warnings.add(ONE_SOLVER);
    if (delay.arguments().stream().anyMatch(argument -> argument.constantValue().isEmpty())) {
      warnUnsolvable("a general delay that depends on the marking", transition);
    }
    List<TypedLanguage.Text> arguments =
        new ArrayList<>(delay.arguments().stream().map(guards::of).map(guards::number).toList());
    if (density.equals("Erlang")) {
      Collections.reverse(arguments);
    } else if (density.equals("I")) {
      // The editor would pass a lone integer constant to the solvers as 1.
      arguments.replaceAll(guards::real);
    }
    return ProjectLanguage.call(density, TypedLanguage.Type.REAL, arguments).text();
  }

  /** Whether a rate or a weight is a number or a real constant, which every solver takes. */
  private static boolean isPlain(TypedLanguage.Text value) {
    return value.text().matches(value.type() == TypedLanguage.Type.REAL ? "[\\w.]+" : "\\d+");
  }

  /** The text of a rate or a weight. */
  private String coefficient(TypedLanguage.Text value) {
    if (!isPlain(value)) {
      warnings.add(ONE_SOLVER);
    }
    return TypedLanguage.withoutParentheses(language.number(value));
  }

  private void measures() {
    ProjectMeasures measures = new ProjectMeasures(compiled, language, names, warnings::add);
    element(text, "formula", "language", "ALL");
    for (Measure measure : net.measures()) {
      String name = Names.spell(measure.name());
      measures
          .index(measure)
          .ifPresent(
              index ->
                  element(
                      text,
                      "formula",
                      "language",
                      "PERFORMANCE_INDEX",
                      "comment",
                      name,
                      "expr",
                      index));
    }
  }

  private void arc(Transition transition, Layout.Role role, Arc arc) {
    if (arc.fixedWeight().orElse(1) == 0) {
      // The solvers refuse an arc of no weight.
      constants.fix(arc.weight());
      return;
    }
    if (arc.fixedWeight().isEmpty()) {
      warnings.add(ONE_SOLVER);
    }
    TypedLanguage.Text weight =
        arc.fixedWeight().isPresent()
            ? guards.plainInteger(arc.weight())
            : guards.integer(arc.weight());
    boolean output = role == Layout.Role.OUTPUT;
    element(
        arcs,
        "arc",
        "kind",
        role.name(),
        output ? "head" : "tail",
        names.place(arc.place().name()),
        output ? "tail" : "head",
        names.transition(transition),
        "mult",
        TypedLanguage.withoutParentheses(weight));
  }

  private void node(String kind, String name, Layout.@Nullable Point at, String... attributes) {
    int row = unplaced / NODES_PER_ROW;
    double x = at == null ? 2 + 6 * (unplaced++ % NODES_PER_ROW) : at.x() / PageReader.UNIT;
    double y = at == null ? 2 + 6 * row : at.y() / PageReader.UNIT;
    element(
        text,
        kind,
        Stream.concat(
                Stream.of("name", name, "x", Double.toString(x), "y", Double.toString(y)),
                Stream.of(attributes))
            .toArray(String[]::new));
  }

  private static void element(StringBuilder out, String name, String... attributes) {
    out.append("      <").append(name);
    for (int i = 0; i < attributes.length; i += 2) {
      String value =
          attributes[i + 1]
              .replace("&", "&amp;")
              .replace("<", "&lt;")
              .replace(">", "&gt;")
              .replace("\"", "&quot;");
      out.append(' ').append(attributes[i]).append("=\"").append(value).append('"');
    }
    out.append("/>\n");
  }
}
