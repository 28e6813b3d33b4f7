package dev.spn.solvers.statespace;

import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The tangible reachability graph by the obvious search: unpacked markings in a map, and nothing
 * but the compiled net's {@link FiringRule}. The packed forms are tested against it.
 */
public final class PlainReachabilityGraph {
  /** Probability is pushed round a loop of vanishing markings until less than this is left. */
  private static final double NEGLIGIBLE = 1e-30;

  private final FiringRule rule;
  private final int transitions;
  private final Map<IntBuffer, List<Firing>> firings = new HashMap<>();

  /**
   * An enabled timed transition, the marking right after it, and the tangible ones that it ends in.
   */
  public record Firing(int transition, double rate, IntBuffer next, Map<IntBuffer, Double> ends) {}

  /** For a bounded net that has no timeless trap. */
  public PlainReachabilityGraph(CompiledNet compiled) {
    rule = compiled.newRule();
    transitions = compiled.net().transitions().size();
    List<IntBuffer> open =
        new ArrayList<>(ends(IntBuffer.wrap(compiled.net().initialMarking())).keySet());
    while (!open.isEmpty()) {
      IntBuffer marking = open.remove(open.size() - 1);
      if (!firings.containsKey(marking)) {
        firings.put(marking, timedFirings(marking));
        firings.get(marking).forEach(firing -> open.addAll(firing.ends.keySet()));
      }
    }
  }

  public int size() {
    return firings.size();
  }

  /** In the order of their transitions. */
  public List<Firing> firings(int[] marking) {
    return firings.get(IntBuffer.wrap(marking));
  }

  private List<Firing> timedFirings(IntBuffer marking) {
    int[] enabled = new int[transitions];
    double[] rates = new double[transitions];
    List<Firing> found = new ArrayList<>();
    for (int i = 0, count = rule.timed(marking.array(), enabled, rates); i < count; i++) {
      IntBuffer next = fire(enabled[i], marking);
      found.add(new Firing(enabled[i], rates[i], next, ends(next)));
    }
    return found;
  }

  private IntBuffer fire(int transition, IntBuffer marking) {
    int[] next = new int[marking.capacity()];
    rule.fire(transition, marking.array(), next);
    return IntBuffer.wrap(next);
  }

  private Map<IntBuffer, Double> ends(IntBuffer start) {
    int[] enabled = new int[transitions];
    double[] weights = new double[transitions];
    Map<IntBuffer, Double> ends = new HashMap<>();
    Map<IntBuffer, Double> current = Map.of(start, 1.0);
    while (!current.isEmpty()) {
      Map<IntBuffer, Double> next = new HashMap<>();
      current.forEach(
          (marking, probability) -> {
            int count = rule.immediates(marking.array(), enabled, weights);
            if (count == 0) {
              ends.merge(marking, probability, Double::sum);
            }
            for (int i = 0; i < count && probability > NEGLIGIBLE; i++) {
              double share = weights[i] / Arrays.stream(weights, 0, count).sum();
              next.merge(fire(enabled[i], marking), probability * share, Double::sum);
            }
          });
      current = next;
    }
    return ends;
  }
}
