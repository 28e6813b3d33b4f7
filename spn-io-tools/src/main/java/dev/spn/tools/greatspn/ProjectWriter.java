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
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The text of a project with one net. It leaves no value to GreatSPN's defaults. */
final class ProjectWriter {
  private static final int NODES_A_ROW = 12;
  private static final Map<String, String> DENSITIES =
      Map.of("det", "I", "uniform", "Uniform", "erlang", "Erlang");

  private final CompiledNet compiled;
  private final Net net;
  private final Layout layout;
  private final Context context;
  private final Identifiers names;
  private final ProjectLanguage language;
  private final List<Double> priorities;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder arcs = new StringBuilder();
  private int unplaced;

  ProjectWriter(CompiledNet compiled, Layout layout, Context context) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.layout = layout;
    this.context = context;
    names = new Identifiers(net, ProjectLanguage.RESERVED);
    language = new ProjectLanguage(net, names);
    priorities =
        net.transitions().stream()
            .filter(Transition::isImmediate)
            .map(ProjectWriter::priority)
            .distinct()
            .sorted()
            .toList();
  }

  private static double priority(Transition transition) {
    return transition.priority().constantValue().orElseThrow();
  }

  String text() {
    String name = Identifiers.plain(net.name());
    text.append(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<project name=\""
            + name
            + "\" version=\"121\">\n");
    text.append("  <gspn name=\"" + name + "\">\n    <nodes>\n");
    for (Parameter parameter : net.parameters()) {
      if (ProjectLanguage.isConstant(parameter)) {
        node(
            "constant",
            names.value(parameter.name()),
            null,
            "consttype",
            language.typeOf(parameter).name(),
            "value",
            TypedLanguage.bare(language.constant(parameter.value())));
      }
    }
    for (Place place : net.places()) {
      node(
          "place",
          names.place(place.name()),
          layout.places().get(place.name()),
          "marking",
          TypedLanguage.bare(language.integer(place.initial())));
    }
    requireNoTies();
    net.transitions().forEach(this::transition);
    text.append("    </nodes>\n    <edges>\n").append(arcs).append("    </edges>\n  </gspn>\n");
    text.append(
        "  <measures gspn-name=\""
            + name
            + "\" name=\"Measures\">\n    <assignments/>\n    <greatspn/>\n    <formulas>\n");
    element(text, "formula", "language", "ALL");
    net.measures().forEach(this::measure);
    names.warn("GreatSPN", context);
    return text.append("    </formulas>\n  </measures>\n</project>\n").toString();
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
    transition
        .inputs()
        .forEach(
            arc -> arc(transition, Layout.Role.INPUT, arc.place(), language.integer(arc.weight())));
    transition
        .outputs()
        .forEach(
            arc ->
                arc(transition, Layout.Role.OUTPUT, arc.place(), language.integer(arc.weight())));
    Set<Place> inhibiting = new HashSet<>();
    List<TypedLanguage.Text> conditions = new ArrayList<>();
    for (Arc arc : transition.inhibitors()) {
      inhibiting.add(arc.place());
      if (arc.fixedWeight().orElse(0) > 0) {
        arc(transition, Layout.Role.INHIBITOR, arc.place(), language.integer(arc.weight()));
      } else {
        conditions.add(
            language.operation(
                Operator.LESS,
                List.of(language.count(arc.place()), language.integer(arc.weight()))));
      }
    }
    Set<Place> limited = limitByInhibitors(transition, inhibiting);
    conditions.addAll(language.room(transition, place -> !limited.contains(place)));
    transition.guard().ifPresent(guard -> conditions.add(language.of(guard)));
    if (!conditions.isEmpty()) {
      attributes.addAll(
          List.of("guard", TypedLanguage.bare(language.operation(Operator.AND, conditions))));
      context.warn("GreatSPN's editor takes guards on the marking, but some of its solvers do not");
    }
    node(
        "transition",
        names.transition(transition),
        layout.transitions().get(transition.name()),
        attributes.toArray(String[]::new));
  }

  /**
   * Where a firing just adds one token, a capacity is an inhibitor arc, which every solver takes.
   */
  private Set<Place> limitByInhibitors(Transition transition, Set<Place> inhibiting) {
    Set<Place> limited = new HashSet<>();
    Set<Place> inputs = transition.inputs().stream().map(Arc::place).collect(Collectors.toSet());
    for (Arc arc : transition.outputs()) {
      Place place = arc.place();
      if (place.capacityTokens().orElse(0) > 0
          && arc.weight().equals(new Expression.Constant(1))
          && !inputs.contains(place)
          && !inhibiting.contains(place)) {
        arc(
            transition,
            Layout.Role.INHIBITOR,
            place,
            language.integer(place.capacity().orElseThrow()));
        limited.add(place);
      }
    }
    return limited;
  }

  private List<String> timing(Transition transition) {
    if (transition.isImmediate()) {
      String rank =
          Integer.toString(1 + Collections.binarySearch(priorities, priority(transition)));
      return List.of("type", "IMM", "weight", real(transition.weight()), "priority", rank);
    }
    double servers = transition.servers().constantValue().orElseThrow();
    Expression rate = compiled.rate(transition).orElse(null);
    if (rate == null) {
      Delay delay = transition.delay().orElseThrow();
      String density = DENSITIES.get(delay.distribution());
      if (density == null || servers != 1) {
        throw language.refusal(
            (density == null ? "the delay " + delay : "the servers") + " of " + transition);
      }
      List<TypedLanguage.Text> arguments =
          new ArrayList<>(
              delay.arguments().stream().map(language::of).map(language::number).toList());
      if (density.equals("Erlang")) {
        Collections.reverse(arguments);
      }
      return List.of(
          "type",
          "GEN",
          "delay",
          ProjectLanguage.call(density, TypedLanguage.Type.REAL, arguments).text());
    }
    // GreatSPN's solvers apply servers only to a number or a real constant.
    boolean plain =
        rate instanceof Expression.Constant
            || (rate instanceof Parameter named
                && ProjectLanguage.isConstant(named)
                && language.typeOf(named) == TypedLanguage.Type.REAL);
    return plain && servers > 0 && !transition.inputs().isEmpty()
        ? List.of(
            "type",
            "EXP",
            "delay",
            real(rate),
            "nservers",
            Double.isInfinite(servers)
                ? "Infinite"
                : TypedLanguage.bare(language.integer(transition.servers())))
        : List.of(
            "type",
            "EXP",
            "delay",
            TypedLanguage.bare(language.totalRate(transition, rate)),
            "nservers",
            "1");
  }

  private String real(Expression expression) {
    return TypedLanguage.bare(language.number(language.of(expression)));
  }

  private void measure(Measure measure) {
    String index = "";
    if (measure.expression() instanceof Query query) {
      if (query.kind() == Query.Kind.THROUGHPUT) {
        index =
            query.transitions().stream()
                .map(each -> "X{" + names.transition(each) + "}")
                .collect(Collectors.joining(" + "));
      } else if (query.kind() == Query.Kind.STEADY) {
        TypedLanguage.Text reward = language.of(query.reward());
        index =
            reward.type() == TypedLanguage.Type.REAL
                ? ""
                : (reward.type() == TypedLanguage.Type.CONDITION ? "P{" : "E{")
                    + TypedLanguage.bare(reward)
                    + "}";
      }
    }
    if (index.isEmpty()) {
      context.warn(
          "the measure "
              + Names.spell(measure.name())
              + " is left out: GreatSPN has long-run probabilities, mean integers and throughputs");
    } else {
      element(
          text,
          "formula",
          "language",
          "PERFORMANCE_INDEX",
          "comment",
          Names.spell(measure.name()),
          "expr",
          index);
    }
  }

  private void arc(
      Transition transition, Layout.Role role, Place place, TypedLanguage.Text weight) {
    boolean output = role == Layout.Role.OUTPUT;
    element(
        arcs,
        "arc",
        "kind",
        role.name(),
        output ? "head" : "tail",
        names.place(place.name()),
        output ? "tail" : "head",
        names.transition(transition),
        "mult",
        TypedLanguage.bare(weight));
  }

  private void node(String kind, String name, Layout.@Nullable Point at, String... attributes) {
    int row = unplaced / NODES_A_ROW;
    double x = at == null ? 2 + 6 * (unplaced++ % NODES_A_ROW) : at.x() / PageAssembly.UNIT;
    double y = at == null ? 2 + 6 * row : at.y() / PageAssembly.UNIT;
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
