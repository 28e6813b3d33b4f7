package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Layout;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Adds arcs to their transitions. Standard PNML has one kind of arc; editors add inhibitor, reset
 * and test arcs.
 */
final class ArcReader {
  private static final Formula ONE = Formula.of(1);

  private final NodeIndex nodes;
  private final LabelReader labels;
  private final LayoutCollector positions;
  private final IdentityHashMap<PnmlElement, TransitionBuilder> transitions;
  private final Map<Layout.Link, List<Formula>> taken = new HashMap<>();
  private final Map<Layout.Link, Ends> resets = new LinkedHashMap<>();

  private record Ends(Formula.Name place, Formula.Name transition, TransitionBuilder builder) {
    Layout.Link input() {
      return new Layout.Link(place.text(), transition.text(), Layout.Role.INPUT);
    }

    void add(Layout.Role role, List<Formula> colour, Formula weight) {
      builder.arc(
          new ColouredNet.ArcDeclaration(
              role, new Formula.Tokens(place, colour, place.location()), weight, false));
    }
  }

  ArcReader(
      NodeIndex nodes,
      LabelReader labels,
      LayoutCollector positions,
      IdentityHashMap<PnmlElement, TransitionBuilder> transitions) {
    this.nodes = nodes;
    this.labels = labels;
    this.positions = positions;
    this.transitions = transitions;
  }

  /** The kind of an arc, in whichever way it is marked. */
  static String kind(PnmlElement arc) {
    String marked =
        arc.label("arctype")
            .or(() -> arc.child("arctype").map(PnmlElement::text))
            .or(() -> arc.label("type"))
            .or(() -> arc.child("type").map(type -> type.attribute("value") + type.text()))
            .orElse(arc.attributes().getOrDefault("type", "normal"))
            .toLowerCase(Locale.ROOT);
    return switch (arc.name().equals("arc") ? marked : arc.name()) {
      case "inhibitorArc", "inhibition", "tapninhibitor" -> "inhibitor";
      case "resetArc" -> "reset";
      case "read" -> "test";
      case "regular" -> "normal";
      default -> marked;
    };
  }

  /** Adds an arc, with its weight for each colour. Plain tokens have the empty colour. */
  void add(PnmlElement arc, Map<List<Formula>, Formula> weights) {
    PnmlElement source = nodes.find(arc, "source").orElse(null);
    PnmlElement target = nodes.find(arc, "target").orElse(null);
    if (source == null || target == null) {
      return;
    }
    boolean input = source.name().equals("place");
    PnmlElement place = input ? source : target;
    PnmlElement transition = input ? target : source;
    TransitionBuilder builder = transitions.get(transition);
    if (builder == null || !place.name().equals("place")) {
      labels.report(
          arc,
          "an arc must join a place and a transition, not a "
              + source.name()
              + " and a "
              + target.name(),
          "");
      return;
    }
    Ends ends = new Ends(nodes.nameOf(place), nodes.nameOf(transition), builder);
    String kind = kind(arc);
    if (kind.equals("reset")) {
      resets.put(ends.input(), ends);
    } else if (kind.equals("test")) {
      connect(arc, ends, Layout.Role.INPUT, weights);
      connect(arc, ends, Layout.Role.OUTPUT, weights);
    } else if (kind.equals("normal")) {
      connect(arc, ends, input ? Layout.Role.INPUT : Layout.Role.OUTPUT, weights);
    } else if (kind.equals("inhibitor") && input) {
      boolean ignored =
          arc.child("arctype").isPresent() && !weights.values().stream().allMatch(ArcReader::isOne);
      if (ignored) {
        labels.assume(
            "ProM and pm4py ignore an inhibitor arc's inscription, so one token inhibits",
            ends.transition);
      }
      connect(arc, ends, Layout.Role.INHIBITOR, ignored ? Map.of(List.of(), ONE) : weights);
    } else {
      labels.report(
          arc,
          "an "
              + (input ? "input" : "output")
              + " arc of the type "
              + Names.quote(kind)
              + " is not read",
          "");
    }
  }

  static boolean isOne(Formula formula) {
    return formula instanceof Formula.Literal literal && literal.value() == 1;
  }

  private void connect(
      PnmlElement arc, Ends ends, Layout.Role role, Map<List<Formula>, Formula> weights) {
    weights.forEach((colour, weight) -> ends.add(role, colour, weight));
    if (role == Layout.Role.INPUT) {
      taken.computeIfAbsent(ends.input(), link -> new ArrayList<>(1)).addAll(weights.values());
    }
    arc.child("graphics")
        .ifPresent(graphics -> positions.bends(ends.place, ends.transition, role, graphics));
  }

  /** A reset arc takes whatever the other arcs leave, so it is added after them. */
  void addResets() {
    resets.forEach(
        (link, ends) -> {
          Formula rest = new Formula.Tokens(ends.place, List.of(), ends.place.location());
          for (Formula weight : taken.getOrDefault(link, List.of())) {
            rest = Formula.call("max", rest.combine(Operator.SUBTRACT, weight), Formula.of(0));
          }
          ends.add(Layout.Role.INPUT, List.of(), rest);
        });
  }
}
