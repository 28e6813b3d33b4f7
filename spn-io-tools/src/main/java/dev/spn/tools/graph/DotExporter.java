package dev.spn.tools.graph;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws the net for Graphviz. It is a picture, so it takes every net and keeps no measures. */
public final class DotExporter implements Exporter {
  @Override
  public String name() {
    return "dot";
  }

  @Override
  public String description() {
    return "a drawing of the net for Graphviz";
  }

  @Override
  public List<String> extensions() {
    return List.of("dot", "gv");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    Net net = model.untimedNet(context::warn).orElseGet(model::net);
    StringBuilder text =
        new StringBuilder("digraph net {\n  label=" + label(net.name()) + ";\n  rankdir=LR;\n");
    for (Place place : net.places()) {
      String tokens = place.initialTokens() == 0 ? "" : Integer.toString(place.initialTokens());
      String capacity = place.capacity().map(most -> "capacity " + most).orElse("");
      text.append(
          "  p"
              + place.index()
              + " [shape=circle, label="
              + label(tokens)
              + ", xlabel="
              + label(place.name(), capacity)
              + "];\n");
    }
    for (Transition transition : net.transitions()) {
      String node = "t" + transition.index();
      String shape =
          transition.isImmediate() ? "width=0.06, style=filled, fillcolor=black" : "width=0.25";
      text.append(
          "  "
              + node
              + " [shape=box, "
              + shape
              + ", label=\"\", xlabel="
              + caption(transition)
              + "];\n");
      transition
          .inputs()
          .forEach(arc -> text.append(edge("p" + arc.place().index(), node, arc, "normal")));
      transition
          .outputs()
          .forEach(arc -> text.append(edge(node, "p" + arc.place().index(), arc, "normal")));
      transition
          .inhibitors()
          .forEach(arc -> text.append(edge("p" + arc.place().index(), node, arc, "odot")));
    }
    out.write(text.append("}\n").toString().getBytes(StandardCharsets.UTF_8));
  }

  private static String caption(Transition transition) {
    double servers = transition.servers().constantValue().orElseThrow();
    return label(
        transition.name(),
        transition.delay().filter(delay -> !delay.assumed()).map(Delay::toString).orElse(""),
        transition.guard().map(guard -> "when " + guard).orElse(""),
        unlessOne("weight ", transition.weight()),
        unlessOne("priority ", transition.priority()),
        Double.isInfinite(servers) ? "servers inf" : unlessOne("servers ", transition.servers()),
        transition.drops().map(clock -> "drops " + clock).orElse(""),
        transition.policy().map(policy -> "policy " + policy).orElse(""),
        transition.assignments().stream()
            .map(each -> "sets " + each)
            .collect(Collectors.joining(" ")),
        transition.blocksAfter() ? "blocking after" : "");
  }

  private static String edge(String from, String to, Arc arc, String head) {
    return "  "
        + from
        + " -> "
        + to
        + " [arrowhead="
        + head
        + ", label="
        + label(unlessOne("", arc.weight()))
        + "];\n";
  }

  private static String unlessOne(String prefix, Expression value) {
    return value.equals(new Expression.Constant(1)) ? "" : prefix + value;
  }

  /** Graphviz gives a meaning to backslashes and to entities, even in quotes. */
  private static String label(String... lines) {
    return Stream.of(lines)
        .filter(line -> !line.isEmpty())
        .map(
            line ->
                line.replace("\\", "\\\\")
                    .replace("\"", "\\\"")
                    .replace("&", "&amp;")
                    .replaceAll("\\p{Cc}", " "))
        .collect(Collectors.joining("\\n", "\"", "\""));
  }
}
