package dev.spn.sim.reachability;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds how far a place can fill, by a self-covering firing sequence (Karp and Miller, JCSS 3,
 * 1969): one that adds tokens to the place and, on balance, takes none from any other. Guards,
 * inhibitor arcs and capacities can end its repetition, so it is tried again at ever higher levels.
 * The search is greedy, and may miss a sequence that exists.
 */
public final class KarpMillerSearch {
  private static final int MAX_RECORDS = 24;
  private static final int MAX_SEQUENCES = 8;

  private final Net net;
  private final int place;
  private final FiringRule rule;
  private final int[] enabled;
  private final double[] intensities;
  private final int[] distances;
  private boolean isVanishing;
  private long work;

  /**
   * How a place fills.
   *
   * @param gain what each repetition of the sequence adds to each place
   * @param highest the most tokens that the place was shown to reach
   */
  public record Growth(List<Integer> gain, int highest) {
    /** The growth by both sequences in turn, up to the lower of their levels. */
    public Growth and(Growth other) {
      return new Growth(
          IntStream.range(0, gain.size()).mapToObj(p -> gain.get(p) + other.gain.get(p)).toList(),
          Math.min(highest, other.highest));
    }
  }

  /** A self-covering sequence: the marking that it starts in, its firings, and what they add. */
  private record Sequence(List<Integer> start, List<Integer> firings, List<Integer> gain) {}

  /** A search for one place, with the formulas evaluated at a fixed time. */
  public KarpMillerSearch(CompiledNet compiled, Place place, double time) {
    net = compiled.net();
    this.place = place.index();
    rule = compiled.newRule();
    rule.setTime(time);
    enabled = new int[net.transitions().size()];
    intensities = new double[enabled.length];
    distances = distances();
  }

  /** How the place fills from a marking towards a level; empty if no sequence was found. */
  public Optional<Growth> fill(int[] from, int level) {
    int[] marking = from;
    List<Integer> gain = null;
    for (int i = 0; i < MAX_SEQUENCES && marking[place] < level; i++) {
      Sequence sequence = search(marking);
      if (sequence == null) {
        break;
      }
      gain = gain == null ? sequence.gain : gain;
      marking = repeat(sequence, level);
    }
    return gain == null ? Optional.empty() : Optional.of(new Growth(gain, marking[place]));
  }

  /** The work so far, in transitions tested and places copied. */
  public long work() {
    return work;
  }

  /** The marking with the most tokens in the place that repeating leads to, up to the level. */
  private int[] repeat(Sequence sequence, int level) {
    int[] reached = sequence.start.stream().mapToInt(Integer::intValue).toArray();
    for (long times = 0; reached[place] < level; times += 1 + times / 16) {
      int[] marking = new int[reached.length];
      for (int p = 0; p < marking.length; p++) {
        long tokens = sequence.start.get(p) + times * sequence.gain.get(p);
        if (tokens > net.places().get(p).capacityTokens().orElse(Integer.MAX_VALUE)) {
          return reached;
        }
        marking[p] = (int) tokens;
      }
      for (int transition : sequence.firings) {
        boolean isEnabled =
            Arrays.stream(enabled, 0, listEnabled(marking)).anyMatch(t -> t == transition);
        marking = isEnabled ? fire(transition, marking) : null;
        if (marking == null) {
          return reached;
        }
      }
      if (marking[place] <= reached[place]) {
        return reached;
      }
      reached = marking;
    }
    return reached;
  }

  /** The sequence that adds least to the other places, of those that two greedy walks find. */
  private @Nullable Sequence search(int[] from) {
    Sequence best = greedyWalk(from, true, null);
    return best != null && excess(best) == 0 ? best : greedyWalk(from, false, best);
  }

  /**
   * Always fires the transition with the least sum of its distance from the place and its firings
   * so far, and looks for a covering pair among the markings where the place sets a record.
   * Counting the firings from the last record drains the places upstream; counting them from the
   * start gives parallel branches their turn.
   */
  private @Nullable Sequence greedyWalk(
      int[] from, boolean countsFromRecord, @Nullable Sequence known) {
    Sequence best = known;
    List<Integer> firings = new ArrayList<>();
    List<int[]> records = new ArrayList<>();
    List<Integer> steps = new ArrayList<>();
    int[] scores = distances.clone();
    int[] marking = from;
    int most = Math.min(2000, 100 + 10 * enabled.length);
    while (marking != null && firings.size() < most && records.size() < MAX_RECORDS) {
      int count = listEnabled(marking);
      if (!isVanishing
          && (records.isEmpty() || marking[place] > records.get(records.size() - 1)[place])) {
        for (int i = records.size() - 1; i >= 0; i--) {
          Sequence found = covering(records.get(i), marking, firings, steps.get(i));
          best = found != null && (best == null || excess(found) < excess(best)) ? found : best;
        }
        records.add(marking);
        steps.add(firings.size());
        scores = countsFromRecord ? distances.clone() : scores;
      }
      if (count == 0 || (best != null && excess(best) == 0)) {
        break;
      }
      int next = enabled[0];
      for (int i = 1; i < count; i++) {
        next = scores[enabled[i]] < scores[next] ? enabled[i] : next;
      }
      scores[next]++;
      firings.add(next);
      marking = fire(next, marking);
    }
    return best;
  }

  private static @Nullable Sequence covering(
      int[] start, int[] end, List<Integer> firings, int first) {
    return IntStream.range(0, end.length).anyMatch(p -> end[p] < start[p])
        ? null
        : new Sequence(
            IntStream.of(start).boxed().toList(),
            List.copyOf(firings.subList(first, firings.size())),
            IntStream.range(0, end.length).mapToObj(p -> end[p] - start[p]).toList());
  }

  /** The tokens that the other places gain for each one of this place. */
  private double excess(Sequence sequence) {
    return sequence.gain.stream().mapToDouble(Integer::doubleValue).sum() / sequence.gain.get(place)
        - 1;
  }

  /** How many firings lie between each transition and the place. Those that drain it come last. */
  private int[] distances() {
    int[] found = new int[enabled.length];
    Arrays.fill(found, -1);
    BitSet needed = new BitSet();
    needed.set(place);
    int distance = 0;
    for (boolean grew = true; grew; distance++) {
      List<Transition> feeders =
          net.transitions().stream()
              .filter(t -> found[t.index()] < 0 && touches(t.outputs(), needed))
              .toList();
      for (Transition feeder : feeders) {
        found[feeder.index()] = distance;
        feeder.inputs().forEach(arc -> needed.set(arc.place().index()));
      }
      grew = !feeders.isEmpty();
      work += found.length;
    }
    for (Transition each : net.transitions()) {
      int own = found[each.index()] < 0 ? distance : found[each.index()];
      found[each.index()] = tokens(each.inputs()) > tokens(each.outputs()) ? own + 1000 : own;
    }
    return found;
  }

  private static boolean touches(List<Arc> arcs, BitSet places) {
    return arcs.stream().anyMatch(arc -> places.get(arc.place().index()));
  }

  private int tokens(List<Arc> arcs) {
    return arcs.stream()
        .filter(arc -> arc.place().index() == place)
        .mapToInt(arc -> arc.fixedWeight().orElse(1))
        .sum();
  }

  /**
   * Lists what can fire, and returns how many. With an invalid formula that is nothing; a path that
   * gets there reports the error.
   */
  private int listEnabled(int[] marking) {
    work += enabled.length + marking.length;
    try {
      int count = rule.immediates(marking, enabled, intensities);
      isVanishing = count > 0;
      return isVanishing ? count : rule.timed(marking, enabled, intensities);
    } catch (ModelException e) {
      return 0;
    }
  }

  private int @Nullable [] fire(int transition, int[] marking) {
    int[] successor = new int[marking.length];
    try {
      rule.fire(transition, marking, successor);
      return successor;
    } catch (ModelException | AnalysisException e) {
      return null;
    }
  }
}
