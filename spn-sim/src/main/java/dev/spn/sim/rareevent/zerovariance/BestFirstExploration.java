package dev.spn.sim.rareevent.zerovariance;

import dev.spn.api.service.FiringRule;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;

/**
 * Explores the chain from the regeneration state, the likeliest markings first, until the rest
 * cannot matter or a budget is spent. Each round adds half its states behind the edges by which
 * most paths leave the explored part, which finds new ways to the event, and half along detours
 * from the ways that are known.
 */
public final class BestFirstExploration {
  private static final int FIRST_STATES = 1000;

  /**
   * Exploration ends once leaving the explored part has this probability, relative to the event's.
   * It is so small because a sojourn out there may be very long.
   */
  private static final double NEGLIGIBLE = 1e-12;

  /** A mission's discount rate is at most this many times the inverse of its length. */
  private static final double MAX_DISCOUNT = 1 << 12;

  private final TruncatedChain chain;
  private final ValueFunction function;
  private final boolean isConclusive;
  private final Map<Double, DoobTransform> byHorizon = new HashMap<>();

  /** An edge to an unexplored marking. The higher its priority, the sooner it is followed. */
  private record OpenEdge(double priority, int source, int edge) implements Comparable<OpenEdge> {
    @Override
    public int compareTo(OpenEdge other) {
      return Double.compare(other.priority, priority);
    }
  }

  /** Explores the chain of a firing rule, which must give every timed transition a rate. */
  public BestFirstExploration(PilotRun pilotRun, FiringRule rule, Runnable cancellationCheck) {
    chain = new TruncatedChain(pilotRun, rule);
    double discount = 1 / pilotRun.event.horizon();
    chain.states.forEach(chain::link);
    grow(openEdges(chain.roots, state -> 1), FIRST_STATES);
    while (true) {
      for (TruncatedChain.State state : chain.states) {
        cancellationCheck.run();
        chain.link(state);
      }
      ValueFunction known = new ValueFunction(chain, discount, cancellationCheck);
      double[] visits = chain.roots == 1 ? known.visits : known.matrix.visits(chain.roots);
      double[] scales = known.matrix.jumps.scales;
      List<OpenEdge> open = openEdges(visits.length, state -> visits[state] * scales[state]);
      boolean isEnough =
          open.stream().mapToDouble(OpenEdge::priority).sum() <= NEGLIGIBLE * known.frequency;
      if (isEnough || chain.isFull()) {
        function = known;
        isConclusive = isEnough && known.matrix.hasConverged();
        return;
      }
      grow(open, visits.length / 3);
      grow(
          known.frequency > 0
              ? openEdges(
                  visits.length, state -> visits[state] * scales[state] * known.values[state])
              : open,
          visits.length / 3);
    }
  }

  /** The open edges of the first states, each with its rate times its state's factor. */
  private List<OpenEdge> openEdges(int states, IntToDoubleFunction factor) {
    List<OpenEdge> open = new ArrayList<>();
    for (int source = 0; source < states; source++) {
      addOpenEdges(source, factor.applyAsDouble(source), open);
    }
    return open;
  }

  private void addOpenEdges(int source, double factor, Collection<OpenEdge> open) {
    TruncatedChain.State state = chain.states.get(source);
    for (int edge = 0; edge < state.targets.length; edge++) {
      if (state.targets[edge] == TruncatedChain.UNEXPLORED) {
        open.add(new OpenEdge(factor * state.rates[edge], source, edge));
      }
    }
  }

  /** Dijkstra's algorithm, on the products of the jumps' probabilities. */
  private void grow(List<OpenEdge> open, int states) {
    PriorityQueue<OpenEdge> queue = new PriorityQueue<>(open);
    int end = chain.states.size() + states;
    while (chain.states.size() < end && !queue.isEmpty() && !chain.isFull()) {
      OpenEdge next = queue.remove();
      if (chain.explore(chain.states.get(next.source), next.edge)) {
        int added = chain.states.size() - 1;
        addOpenEdges(
            added, next.priority / Arrays.stream(chain.states.get(added).rates).sum(), queue);
      }
    }
  }

  /** Whether no way to the event that matters can lie outside the explored markings. */
  public boolean isConclusive() {
    return isConclusive;
  }

  /** A marking from which a path can neither regenerate nor end, if one was found. */
  public Optional<int[]> trap() {
    return new JumpMatrix(chain, 0)
        .trapped.stream()
            .mapToObj(chain.states::get)
            .filter(state -> !state.isVanishing)
            .map(state -> state.marking)
            .findFirst();
  }

  /**
   * About how many steps of plain simulation give one effective sample: a cycle's mean steps times
   * the second moment of its scaled sums, which is at most 2 Σ visits · gain · value.
   */
  public double stepsPerEffectiveSample() {
    double moment = 0;
    for (int state = 0; state < function.visits.length; state++) {
      moment += 2 * function.visits[state] * function.gains[state] * function.values[state];
    }
    return moment * Arrays.stream(function.visits).sum();
  }

  /**
   * The rates that steer paths to the event by a horizon, which may be infinite. For a finite one,
   * the discount rate minimises the Chernoff bound, so that biased paths hit at about that time.
   */
  public synchronized DoobTransform biasedRates(double horizon, Runnable cancellationCheck) {
    DoobTransform known = byHorizon.get(horizon);
    if (known == null) {
      ValueFunction best = discounted(1 / horizon, cancellationCheck);
      while (best.discount > 0 && best.discount * horizon < MAX_DISCOUNT) {
        ValueFunction next = discounted(2 * best.discount, cancellationCheck);
        if (!(next.hitProbability() > 0
            && Math.log(best.hitProbability() / next.hitProbability()) > best.discount * horizon)) {
          break;
        }
        best = next;
      }
      known = new DoobTransform(chain, best);
      byHorizon.put(horizon, known);
    }
    return known;
  }

  private ValueFunction discounted(double discount, Runnable cancellationCheck) {
    return discount == function.discount
        ? function
        : new ValueFunction(chain, discount, cancellationCheck);
  }
}
