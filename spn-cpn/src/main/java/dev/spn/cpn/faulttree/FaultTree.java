package dev.spn.cpn.faulttree;

import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A static fault tree with independent basic events.
 *
 * @param top the top event
 * @param events the names of the basic events, by their numbers
 * @param probabilities the probability of each basic event; empty if some event has none
 */
public record FaultTree(Gate top, List<String> events, Optional<List<Double>> probabilities) {
  /** The key of the option that gives the mission time. */
  public static final String TIME = "time";

  /**
   * The gates and events as JSON would hold them, unless there are more than so many. The top comes
   * first, and a gate gives its inputs by their places in the list.
   */
  public Optional<List<Map<String, Object>>> nodes(int most) {
    List<Gate> found = new ArrayList<>(List.of(top));
    Map<Gate, Integer> numbers = new HashMap<>(Map.of(top, 0));
    List<Map<String, Object>> nodes = new ArrayList<>();
    while (nodes.size() < found.size() && found.size() <= most) {
      Gate gate = found.get(nodes.size());
      for (Gate input : gate.inputs) {
        if (numbers.putIfAbsent(input, found.size()) == null) {
          found.add(input);
        }
      }
      Map<String, Object> node = new LinkedHashMap<>();
      node.put("name", gate.name);
      node.put("kind", gate.kind.name().toLowerCase(Locale.ROOT).replace("_", ""));
      if (gate.kind == Gate.Kind.AT_LEAST) {
        node.put("least", gate.number);
      }
      node.put("inputs", gate.inputs.stream().map(numbers::get).toList());
      nodes.add(node);
    }
    return found.size() <= most ? Optional.of(nodes) : Optional.empty();
  }

  /** The mission time that the user gave. */
  public static OptionalDouble time(Context context) {
    String text = context.options().pluginOptions().get(TIME);
    if (text == null) {
      return OptionalDouble.empty();
    }
    if (!text.matches("([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]{1,2})?")) {
      throw new ModelException(
          Location.NONE, "the time must be finite and not negative, but is " + text, "");
    }
    return OptionalDouble.of(Double.parseDouble(text));
  }
}
