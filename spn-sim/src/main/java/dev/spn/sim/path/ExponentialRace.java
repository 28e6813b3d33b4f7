package dev.spn.sim.path;

import dev.spn.sim.random.RandomStream;
import dev.spn.sim.random.SumTree;

/**
 * The race of a path's exponential transitions, by Gillespie's direct method: one random number
 * says when it ends, and another who wins. They are kept across deadlines and horizons, so that
 * stopping a path does not change it.
 */
final class ExponentialRace {
  private static final double UNDRAWN = -1;

  private final SumTree rates;
  private final int[] racers;
  private final RandomStream random;

  /**
   * Whether both numbers are drawn as soon as the last race has ended. The processor then has them
   * by the time they decide a branch, so that a mispredicted one costs less. The kernel has no such
   * branch, and draws each number when it needs it. Where anything else draws from the same stream,
   * this changes the path, so there it must follow from the net and not from the measures.
   */
  private final boolean drawsAhead;

  /** What is left of an exponential draw of mean 1, which the race uses up at its total rate. */
  private double unitDelay;

  /** Where the winner lies in the sum of the rates, as a fraction of it. */
  private double winnerFraction;

  ExponentialRace(SumTree rates, int[] racers, RandomStream random, boolean drawsAhead) {
    this.drawsAhead = drawsAhead;
    this.rates = rates;
    this.racers = racers;
    this.random = random;
  }

  /** Forgets its random numbers. New ones are drawn only once some transition races. */
  void restart() {
    unitDelay = UNDRAWN;
  }

  /** Whether no transition races. */
  boolean isEmpty() {
    return rates.total() == 0;
  }

  /** The time until it ends at the present rates; infinite if no transition races. */
  double timeLeft() {
    double total = rates.total();
    return total > 0 ? unitDelay() / total : Double.POSITIVE_INFINITY;
  }

  /** Lets time pass at the present rates, no more than {@link #timeLeft}. */
  void elapse(double duration) {
    double total = rates.total();
    if (total > 0) {
      unitDelay = Math.max(0, unitDelay - total * duration);
    }
  }

  /** Returns the transition that wins, and starts the next race. */
  int finish() {
    if (!drawsAhead) {
      unitDelay = UNDRAWN;
      return racers[rates.pick(random.nextDouble())];
    }
    int winner = racers[rates.pick(winnerFraction)];
    draw();
    return winner;
  }

  /** The integral of the total rate that will end it. */
  double unitDelay() {
    if (unitDelay == UNDRAWN) {
      draw();
    }
    return unitDelay;
  }

  void setUnitDelay(double left) {
    unitDelay = left;
  }

  private void draw() {
    unitDelay = random.nextExponential();
    if (drawsAhead) {
      winnerFraction = random.nextDouble();
    }
  }
}
