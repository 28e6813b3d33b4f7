package dev.spn.tools.greatspn;

import dev.spn.api.net.Layout;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Turns a {@code .net} file, whose fields go by position, into the page of a project. */
final class NetFile {
  private static final int UNBOUND = -7134;
  private static final int IN_DEF_FILE = -510;
  private static final int GENERAL = 127;
  private static final int COLOURED_MARKINGS = -10_000;

  /** The weight that means the first marking parameter: here alone, they are counted from 0. */
  private static final int PARAMETRIC_ARCS = 20_000;

  /** The editor's units to one of the file's inches. */
  private static final int SCALE = 6;

  private final Source source;
  private final RecordScanner lines;
  private final DefFile definitions;
  private final List<XmlElement> nodes = new ArrayList<>();
  private final List<XmlElement> arcs = new ArrayList<>();
  private final List<String> markingParameters = new ArrayList<>();
  private final List<String> rateParameters = new ArrayList<>();
  private final List<String> places = new ArrayList<>();
  private final List<String> priorities = new ArrayList<>();
  private final Set<String> products = new HashSet<>();

  NetFile(Source source, DefFile definitions) {
    this.source = source;
    this.lines = new RecordScanner(source);
    this.definitions = definitions;
  }

  XmlElement page() {
    lines.next("its first line");
    while (!lines.next("the line of counts").remainder().startsWith("|")) {
      // These lines are comments.
    }
    lines.next("the line of counts").field("f");
    int[] counts = IntStream.range(0, 5).map(i -> lines.integer("a count")).toArray();
    nodes.addAll(definitions.classes());
    IntStream.range(0, counts[0]).forEach(i -> markingParameters.add(parameter("INTEGER")));
    IntStream.range(0, counts[1]).forEach(i -> place());
    IntStream.range(0, counts[2]).forEach(i -> rateParameters.add(parameter("REAL")));
    IntStream.range(0, counts[4]).forEach(i -> priorities.add(group()));
    IntStream.range(0, counts[3]).forEach(i -> transition(i + 1));
    Location whole = Location.of(source);
    List<XmlElement> parts =
        List.of(
            new XmlElement("nodes", Map.of(), "", whole, whole, nodes),
            new XmlElement("edges", Map.of(), "", whole, whole, arcs));
    return new XmlElement("gspn", Map.of("name", source.stem()), "", whole, whole, parts);
  }

  /** Starts a record. What follows a bar in its name are tags for composing nets. */
  private String name(String kind) {
    return lines.next("a " + kind).field("a name").replaceFirst("\\|.*", "");
  }

  private String parameter(String type) {
    String name = name("parameter");
    double value = lines.real("the value of " + name);
    nodes.add(
        value == UNBOUND
            ? lines.element("template", "name", name, "type", type)
            : lines.element(
                "constant", "name", name, "consttype", type, "value", Names.number(value)));
    return name;
  }

  private void place() {
    String name = name("place");
    int tokens = lines.integer("the marking of " + name);
    String x = coordinate();
    String y = coordinate();
    skipPosition();
    String domain = lines.trailer().replaceAll("\\s", "");
    if (domain.contains(",") && products.add(domain)) {
      nodes.add(
          lines.element("color-class", "name", domain, "definition", domain.replace(',', '*')));
    }
    String marking =
        tokens >= 0
            ? Integer.toString(tokens)
            : tokens < COLOURED_MARKINGS
                ? definitions.marking(COLOURED_MARKINGS - tokens, lines)
                : item(markingParameters, -tokens, "marking parameter");
    nodes.add(
        lines.element("place", "name", name, "marking", marking, "domain", domain, "x", x, "y", y));
    places.add(name);
  }

  private String group() {
    name("priority group");
    skipPosition();
    return Integer.toString(lines.integer("a priority"));
  }

  private void transition(int number) {
    String name = name("transition");
    double value = lines.real("the rate or weight of " + name);
    int servers = lines.integer("the number of servers");
    int kind = lines.integer("the kind of transition");
    int inputs = lines.integer("the number of input arcs");
    lines.integer("the orientation");
    String x = coordinate();
    String y = coordinate();
    skipPosition();
    skipPosition();
    String guard = lines.trailer().replaceAll("^\\[|\\]$", "");
    boolean apart = value == IN_DEF_FILE;
    String text =
        apart
            ? definitions.expression(number, lines)
            : value < 0
                ? item(rateParameters, (int) -value, "rate parameter")
                : Names.number(value);
    nodes.add(
        lines.element(
            "transition",
            "name",
            name,
            "x",
            x,
            "y",
            y,
            "guard",
            guard,
            "weight",
            text,
            "type",
            kind == 0 ? "EXP" : kind == GENERAL ? "GEN" : "IMM",
            "delay",
            kind == GENERAL && !apart ? "I[" + text + "]" : text,
            "nservers",
            servers < 0
                ? TransitionReader.LOAD_DEPENDENT
                : apart ? "1" : servers == 0 ? "Infinite" : Integer.toString(servers),
            "priority",
            kind == 0 || kind == GENERAL ? "1" : item(priorities, kind, "priority group")));
    if (servers < 0) {
      lines.skipSingleFields();
    }
    arcs(inputs, Layout.Role.INPUT, name);
    arcs(
        lines.next("the output arcs").integer("the number of output arcs"),
        Layout.Role.OUTPUT,
        name);
    arcs(
        lines.next("the inhibitor arcs").integer("the number of inhibitor arcs"),
        Layout.Role.INHIBITOR,
        name);
  }

  private void arcs(int count, Layout.Role role, String transition) {
    for (int i = 0; i < count; i++) {
      // The sign only says that the arc is drawn broken.
      int weight = Math.abs(lines.next("an arc of " + transition).integer("an arc's weight"));
      String place = item(places, lines.integer("an arc's place"), "place");
      int bends = lines.integer("the number of bends");
      String inscription = definitions.function(lines.trailer());
      String text =
          !inscription.isEmpty()
              ? inscription
              : weight >= PARAMETRIC_ARCS
                  ? item(markingParameters, weight - PARAMETRIC_ARCS + 1, "marking parameter")
                  : Integer.toString(weight);
      boolean output = role == Layout.Role.OUTPUT;
      arcs.add(
          lines.element(
              "arc",
              "kind",
              role.name(),
              "mult",
              text,
              "head",
              output ? place : transition,
              "tail",
              output ? transition : place));
      IntStream.range(0, bends).forEach(bend -> lines.next("a bend of an arc").real("a position"));
    }
  }

  private String coordinate() {
    return Double.toString(SCALE * lines.real("a position"));
  }

  private void skipPosition() {
    coordinate();
    coordinate();
  }

  private String item(List<String> items, int number, String kind) {
    if (number < 1 || number > items.size()) {
      throw lines.fault("there is no " + kind + " with the number " + number);
    }
    return items.get(number - 1);
  }
}
