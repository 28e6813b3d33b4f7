package dev.spn.cli;

import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.net.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * Every part of a net as a line of text, made without the writers, which may change their layout.
 */
final class NetListing {
  private NetListing() {}

  static List<String> of(Net net) {
    List<String> lines = new ArrayList<>(List.of("net " + net.name()));
    net.parameters().forEach(each -> lines.add("param " + each + " = " + each.definition()));
    net.lets().forEach(each -> lines.add("let " + each + " = " + each.definition()));
    for (Variable each : net.variables()) {
      lines.add("var " + each + " = " + each.initial() + clause("der", each.equation()));
    }
    for (Place each : net.places()) {
      lines.add("place " + each + " = " + each.initial() + clause("capacity", each.capacity()));
    }
    net.transitions().forEach(each -> lines.add(transition(each)));
    net.measures().forEach(each -> lines.add("measure " + each.name() + " = " + each.expression()));
    return lines;
  }

  private static String transition(Transition transition) {
    StringJoiner sets = new StringJoiner(", ", " sets ", "").setEmptyValue("");
    transition.assignments().forEach(each -> sets.add(each.variable() + " = " + each.value()));
    return "transition %s: %s -> %s unless %s weight %s priority %s servers %s resets %s"
            .formatted(
                transition,
                transition.inputs(),
                transition.outputs(),
                transition.inhibitors(),
                transition.weight(),
                transition.priority(),
                transition.servers(),
                transition.resets())
        + clause("delay", transition.delay())
        + clause("when", transition.guard())
        + clause("policy", transition.policy())
        + clause("seed", transition.seed())
        + (transition.blocksAfter() ? " blocking after" : "")
        + sets;
  }

  private static String clause(String word, Optional<?> value) {
    return value.map(present -> " " + word + " " + present).orElse("");
  }
}
