package dev.spn.solvers.markov.graph;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * A short random walk on a chain, always with the same seed. It shows roughly where the probability
 * lies, which sweeps are slow to find out. It only speeds an iteration up: no answer rests on it.
 */
public final class PilotWalk {

  /** What a {@link Jumper} returns for a state that is never left. */
  public static final int STUCK = -1;

  private static final int STATES_PER_JUMP = 16;
  private static final int MIN_JUMPS = 128;

  /**
   * The probability that is spread over all states, so that none starts at 0. It is below any error
   * that can be asked for, since sweeps may need long to carry it back from remote states.
   */
  private static final double SPREAD = 1e-20;

  /** A walk is confined if it makes more than so many jumps for each state that it sees. */
  private static final int CONFINED_JUMPS_PER_STATE = 64;

  private final int[] visits;
  private final double backwardShare;

  /** Samples the embedded jump chain. */
  @FunctionalInterface
  public interface Jumper {

    /** The successor that a uniform number in [0, 1) selects, or {@link #STUCK}. */
    int jump(int state, double uniform);
  }

  private PilotWalk(int[] visits, double backwardShare) {
    this.visits = visits;
    this.backwardShare = backwardShare;
  }

  /** A walk from state 0; none if the chain is too small to gain by it, or the walk gets stuck. */
  public static Optional<PilotWalk> on(int size, Jumper chain) {
    if (size / STATES_PER_JUMP < MIN_JUMPS) {
      return Optional.empty();
    }
    SplittableRandom random = new SplittableRandom(size);
    int[] visits = new int[size / STATES_PER_JUMP];
    int backward = 0;
    int state = 0;
    // The jumps before number 0 are a warm-up.
    for (int jump = -visits.length / 8; jump < visits.length; jump++) {
      int next = chain.jump(state, random.nextDouble());
      if (next == STUCK) {
        return Optional.empty();
      }
      backward += jump >= 0 && next < state ? 1 : 0;
      visits[Math.max(0, jump)] = next;
      state = next;
    }
    return Optional.of(new PilotWalk(visits, (double) backward / visits.length));
  }

  /**
   * Writes a guess at the stationary distribution, from the time spent in each visit. No entry is
   * 0.
   */
  public void guess(IntToDoubleFunction exitRate, double[] x) {
    double slowest = Double.POSITIVE_INFINITY;
    for (int state : visits) {
      slowest = Math.min(slowest, exitRate.applyAsDouble(state));
    }
    double time = 0;
    for (int state : visits) {
      time += slowest / exitRate.applyAsDouble(state);
    }
    Arrays.fill(x, SPREAD / x.length);
    for (int state : visits) {
      x[state] += slowest / exitRate.applyAsDouble(state) / time;
    }
  }

  /** Whether it kept returning to a few states, as it does if the chain drifts toward them. */
  public boolean isConfined() {
    BitSet seen = new BitSet();
    for (int state : visits) {
      seen.set(state);
    }
    return seen.cardinality() < visits.length / CONFINED_JUMPS_PER_STATE;
  }

  /** The share of its jumps that led to an earlier state. */
  public double backwardShare() {
    return backwardShare;
  }
}
