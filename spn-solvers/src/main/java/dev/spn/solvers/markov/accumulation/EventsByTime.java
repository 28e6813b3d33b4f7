package dev.spn.solvers.markov.accumulation;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.solvers.markov.distribution.DiscreteVariable;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.runtime.Memory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * The events of a counting process up to a time, by uniformization of the chain of the state and
 * the count. Only the window of counts that hold probability is kept, and what is dropped is part
 * of the bounds. It takes O(entries · qt · window) time.
 */
public final class EventsByTime extends EventCount {
  private final CountingProcess process;
  private final double time;
  private final Cancellation cancellation;
  private final double rate;
  private final int[] sources;
  private final int[] targets;
  private final int[] events;
  private final double[] probabilities;
  private final double[] stays;

  /** For a time of at least 0. */
  public EventsByTime(CountingProcess process, double time, Cancellation cancellation) {
    this.process = process;
    this.time = time;
    this.cancellation = cancellation;
    double[] exits = process.rates(count -> 1);
    // A little above the fastest exit, so that the probability of staying keeps its digits.
    rate = Math.max(Double.MIN_NORMAL, 1.02 * Vectors.most(exits));
    sources = process.jumps().stream().mapToInt(CountingProcess.Jump::from).toArray();
    targets = process.jumps().stream().mapToInt(CountingProcess.Jump::to).toArray();
    events = process.jumps().stream().mapToInt(CountingProcess.Jump::events).toArray();
    probabilities = process.jumps().stream().mapToDouble(jump -> jump.rate() / rate).toArray();
    stays = Arrays.stream(exits).map(exit -> (rate - exit) / rate).toArray();
  }

  @Override
  public Estimate mean() {
    return whole().mean();
  }

  @Override
  public Estimate variance() {
    return whole().variance();
  }

  @Override
  DiscreteVariable upTo(int cap, double negligible) {
    String task = "the distribution of a count";
    double perCount = sources.length + 3.0 * stays.length + 20;
    Budget.require(rate * time * perCount, task);
    PoissonWeights weights = new PoissonWeights(rate * time, negligible);
    int mostEvents = Arrays.stream(events).max().orElse(0);
    Window window = new Window();
    process
        .starts()
        .forEach(start -> window.at(Math.min(cap, start.events()))[start.to()] += start.rate());
    double[] masses = new double[1];
    double dropped = weights.first > 0 || (time > 0 && sources.length > 0) ? negligible : 0;
    double work = 0;
    for (int n = 0; n <= weights.last(); n++) {
      cancellation.check();
      dropped += window.trim(negligible / (weights.last() + 1));
      masses = window.end() <= masses.length ? masses : Arrays.copyOf(masses, 2 * window.end());
      for (int count = window.first; weights.of(n) > 0 && count < window.end(); count++) {
        masses[count] += weights.of(n) * Vectors.sum(window.at(count), 0, stays.length);
      }
      work += perCount * window.vectors.size();
      Budget.require(work + perCount * window.vectors.size() * (weights.last() - n), task);
      Memory.require(
          16.0 * stays.length * (window.vectors.size() + mostEvents),
          task,
          AnalysisException.Reason.TOO_LARGE);
      window.jump(cap, mostEvents);
    }
    double[] inDegrees = new double[stays.length];
    Arrays.stream(targets).forEach(target -> inDegrees[target]++);
    double relative =
        (64
                + stays.length / 4.0
                + (weights.last() + 1.0) * (Math.min(32, Vectors.most(inDegrees)) + 8))
            * Vectors.ROUNDING;
    return variable(
        Arrays.copyOf(masses, Math.max(1, Vectors.supportEnd(masses))), relative, dropped);
  }

  /** The probability of each state, for each count from the first that has any. */
  private final class Window {
    int first;
    List<double[]> vectors = new ArrayList<>();
    private final Deque<double[]> spare = new ArrayDeque<>();

    int end() {
      return first + vectors.size();
    }

    double[] at(int count) {
      while (end() <= count) {
        vectors.add(spare.isEmpty() ? new double[stays.length] : spare.pop());
      }
      return vectors.get(count - first);
    }

    /** Drops the counts at each end that have less than this probability, and returns theirs. */
    double trim(double least) {
      double dropped = 0;
      for (boolean atStart : new boolean[] {false, true}) {
        while (vectors.size() > 1) {
          int index = atStart ? 0 : vectors.size() - 1;
          double mass = Vectors.sum(vectors.get(index), 0, stays.length);
          if (mass >= least) {
            break;
          }
          dropped += mass;
          release(vectors.remove(index));
          first += atStart ? 1 : 0;
        }
      }
      return dropped;
    }

    private void release(double[] vector) {
      Arrays.fill(vector, 0);
      spare.push(vector);
    }

    void jump(int cap, int mostEvents) {
      List<double[]> before = vectors;
      vectors = new ArrayList<>();
      double[][] onward = new double[mostEvents + 1][];
      for (int i = 0; i < before.size(); i++) {
        for (int more = 0; more < onward.length; more++) {
          onward[more] = at((int) Math.min(cap, (long) first + i + more));
        }
        scatter(before.get(i), onward);
        release(before.get(i));
      }
    }

    private void scatter(double[] from, double[][] onward) {
      for (int state = 0; state < from.length; state++) {
        onward[0][state] += stays[state] * from[state];
      }
      for (int jump = 0; jump < sources.length; jump++) {
        onward[events[jump]][targets[jump]] += probabilities[jump] * from[sources[jump]];
      }
    }
  }
}
