package dev.spn.solvers.statespace.firing;

import dev.spn.api.result.AnalysisException;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.generator.GeneratorRows;
import java.util.Arrays;

/**
 * A growing list of packed tangible markings, each with the transition and the rate that lead
 * there.
 */
public final class SuccessorList {
  public final int words;
  public long[] markings;
  public int[] transitions = new int[16];
  public double[] probabilities = new double[16];
  public double[] rates = new double[16];
  public int count;

  public SuccessorList(int words) {
    this.words = words;
    this.markings = new long[16 * words];
  }

  /** Appends one, and returns the offset in {@link #markings} at which to write it. */
  public int add(int transition, double rate, double probability) {
    if (count == rates.length) {
      grow();
    }
    transitions[count] = transition;
    probabilities[count] = probability;
    rates[count] = rate;
    return count++ * words;
  }

  /** Appends so many that are yet to be written, and returns the index of the first. */
  public int extend(int more) {
    while (count + more > rates.length) {
      grow();
    }
    count += more;
    return count - more;
  }

  /** The rate of the edge to one of them, as the generator has it. */
  public double storedRate(int index) {
    return GeneratorRows.stored(rates[index] * probabilities[index]);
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
