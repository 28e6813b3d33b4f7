package dev.spn.core.lint;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Short walks through a net's markings, on which all enabled transitions are as likely, so that
 * rare firings are seen too. They take milliseconds whatever the size of the state space, and are
 * the same in every run.
 */
final class RandomWalk {
  private static final int SHORTEST_WALK = 16;
  private static final int MAX_FIRINGS = 1 << 14;
  private static final int MAX_IMMEDIATE_FIRINGS = 1 << 10;

  /** A firing costs about as much as the net has nodes. This bounds the product. */
  private static final int MAX_WORK = 1 << 22;

  private final Net net;
  private final FiringRule rule;
  private final SplittableRandom random = new SplittableRandom(1);
  private final int[] transitions;
  private final double[] intensities;
  private int firings;
  private double time;

  /** A marking at a time, with the timed transitions that it enables. */
  @SuppressWarnings("ArrayRecordComponent") // States are never compared.
  record State(int[] marking, double time, BitSet enabled) {}

  /** A firing, and where it leads. */
  record Firing(Transition transition, State after) {}

  /** From one tangible marking to the next: a timed firing, and then any immediate ones. */
  record Step(State before, List<Firing> firings) {
    State after() {
      return firings.get(firings.size() - 1).after;
    }
  }

  /** For a net with no continuous variables. */
  RandomWalk(CompiledNet compiled) {
    net = compiled.net();
    rule = compiled.newRule();
    transitions = new int[net.transitions().size()];
    intensities = new double[transitions.length];
  }

  /**
   * Shows steps to an observer for as long as it wants more. Each walk is longer than the last.
   *
   * @return whether it still wanted more at the end
   */
  boolean run(Predicate<Step> wantsMore) {
    int nodes = net.places().size() + transitions.length;
    int budget = Math.max(4 * SHORTEST_WALK, Math.min(MAX_FIRINGS, MAX_WORK / nodes));
    boolean wanted = true;
    for (int length = SHORTEST_WALK; wanted && firings < budget; firings++) {
      int start = firings;
      // Guards on the time are tried at 0, and then at times of every order of magnitude.
      time = start == 0 ? 0 : Math.pow(10, random.nextDouble(-1, 6));
      rule.setTime(time);
      try {
        wanted = walk(Math.min(budget, start + length), wantsMore);
      } catch (ModelException | AnalysisException e) {
        // With its real delays the net may never get here. If it does, the solver says so.
        continue;
      }
      length = Math.max(length, (firings - start) * 5 / 4);
    }
    return wanted;
  }

  private boolean walk(int end, Predicate<Step> wantsMore) {
    State state = settle(state(net.initialMarking()), new ArrayList<>());
    while (state != null && !state.enabled.isEmpty() && firings < end) {
      int[] enabled = state.enabled.stream().toArray();
      List<Firing> fired = new ArrayList<>();
      State next = settle(fire(enabled[random.nextInt(enabled.length)], state, fired), fired);
      if (next != null && !wantsMore.test(new Step(state, fired))) {
        return false;
      }
      state = next;
    }
    return true;
  }

  /** The tangible state that immediate firings lead to, or null if they go on and on. */
  private @Nullable State settle(State start, List<Firing> fired) {
    State state = start;
    while (fired.size() < MAX_IMMEDIATE_FIRINGS) {
      int count = rule.immediates(state.marking, transitions, intensities);
      if (count == 0) {
        return state;
      }
      state = fire(transitions[random.nextInt(count)], state, fired);
    }
    return null;
  }

  private State fire(int transition, State from, List<Firing> fired) {
    firings++;
    int[] marking = new int[from.marking.length];
    rule.fire(transition, from.marking, marking);
    State after = state(marking);
    fired.add(new Firing(net.transitions().get(transition), after));
    return after;
  }

  private State state(int[] marking) {
    BitSet enabled = new BitSet();
    for (int i = rule.timed(marking, transitions, intensities) - 1; i >= 0; i--) {
      enabled.set(transitions[i]);
    }
    return new State(marking, time, enabled);
  }
}
