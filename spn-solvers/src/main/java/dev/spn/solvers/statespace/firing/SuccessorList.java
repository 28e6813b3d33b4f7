package dev.spn.solvers.statespace.firing;

import dev.spn.api.result.AnalysisException;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;

/**
 * A reusable list of packed markings. Each comes with the timed transition that leads to it, that
 * transition's rate, and the probability that the immediate firings in between end there.
 */
public final class SuccessorList {
  private final int words;
  private long[] markings;
  private int[] transitions = new int[16];
  private double[] probabilities = new double[16];
  private double[] rates = new double[16];
  private int count;

  /** An empty list, for markings of this many words. */
  public SuccessorList(int words) {
    this.words = words;
    this.markings = new long[16 * words];
  }

  /**
   * Appends a successor, and returns the offset in {@link #markings} at which the caller must write
   * its marking.
   */
  public int add(int transition, double rate, double probability) {
    if (count == rates.length) {
      grow();
    }
    transitions[count] = transition;
    probabilities[count] = probability;
    rates[count] = rate;
    return count++ * words;
  }

  /**
   * Appends room for successors that {@link #setOneWord} fills, and returns the index of the first.
   */
  public int extend(int more) {
    while (count + more > rates.length) {
      grow();
    }
    count += more;
    return count - more;
  }

  /** Sets a successor of probability 1, in a list whose markings have one word. */
  public void setOneWord(int index, int transition, double rate, long marking) {
    markings[index] = marking;
    transitions[index] = transition;
    rates[index] = rate;
    probabilities[index] = 1;
  }

  /** Empties the list. */
  public void clear() {
    count = 0;
  }

  /** Keeps only the first successors. */
  public void truncate(int size) {
    count = size;
  }

  /** The number of successors. */
  public int size() {
    return count;
  }

  /** The number of words in a marking. */
  public int words() {
    return words;
  }

  /** The array that holds the markings, one after another. Appending may replace it. */
  public long[] markings() {
    return markings;
  }

  /** Where a successor starts in {@link #markings}. */
  public int offset(int index) {
    return index * words;
  }

  /** The timed transition that leads to a successor. */
  public int transition(int index) {
    return transitions[index];
  }

  /** The rate of that transition; NaN if its delay is not exponential. */
  public double rate(int index) {
    return rates[index];
  }

  /** The probability that the transition's firing ends in this successor. */
  public double probability(int index) {
    return probabilities[index];
  }

  /** The rate of the edge in the generator: the transition's rate times the probability. */
  public double edgeRate(int index) {
    return RateRange.positive(rates[index] * probabilities[index]);
  }

  /** Writes the {@link #edgeRate} of every successor. */
  public void copyEdgeRates(double[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = edgeRate(i);
    }
  }

  private void grow() {
    Memory.require(
        rates.length * (16.0 * words + 40),
        "listing the successors of a marking",
        AnalysisException.Reason.TOO_LARGE);
    markings = Arrays.copyOf(markings, 2 * markings.length);
    transitions = Arrays.copyOf(transitions, 2 * rates.length);
    probabilities = Arrays.copyOf(probabilities, 2 * rates.length);
    rates = Arrays.copyOf(rates, 2 * rates.length);
  }
}
