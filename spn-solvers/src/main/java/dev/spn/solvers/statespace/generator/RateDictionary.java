package dev.spn.solvers.statespace.generator;

import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Dictionary compression of rates: each distinct rate gets a two-byte code, up to 65,536 of them.
 * Most nets have only a few.
 */
public final class RateDictionary {
  private static final int MAX_RATES = 1 << 16;

  private final Map<Double, Integer> codes = new HashMap<>();
  private double[] rates = new double[16];

  /** The rates by their codes. */
  synchronized double[] rates() {
    return rates;
  }

  /** The code of a rate, which is assigned if it is new; negative if the dictionary is full. */
  private synchronized int code(double rate) {
    Integer known = codes.get(rate);
    int next = codes.size();
    if (known != null || next == MAX_RATES) {
      return known == null ? -1 : known;
    }
    rates = next < rates.length ? rates : Arrays.copyOf(rates, 2 * next);
    rates[next] = rate;
    codes.put(rate, next);
    return next;
  }

  /**
   * One thread's cache of the codes, so that encoding seldom takes the lock. It is an
   * open-addressing table, at most an eighth full.
   */
  public final class Encoder {
    private double[] keys = new double[64];
    private char[] values = new char[64];
    private int size;
    private boolean isFull;

    /**
     * Writes the codes of the first rates of an array, all positive; false if the dictionary is
     * full.
     */
    boolean encode(double[] positive, int count, char[] into) {
      for (int i = 0; i < count && !isFull; i++) {
        int at = home(positive[i]);
        into[i] = keys[at] == positive[i] ? values[at] : find(positive[i]);
      }
      return !isFull;
    }

    private int home(double rate) {
      long bits = Double.doubleToRawLongBits(rate);
      return (int) (((bits ^ (bits >>> 32)) * MarkingTable.GOLDEN_RATIO) >>> 40)
          & (keys.length - 1);
    }

    private char find(double rate) {
      int at = home(rate);
      while (keys[at] != 0 && keys[at] != rate) {
        at = (at + 1) & (keys.length - 1);
      }
      if (keys[at] == rate) {
        return values[at];
      }
      int code = code(rate);
      isFull = code < 0;
      keys[at] = rate;
      values[at] = (char) code;
      if (++size > keys.length / 8) {
        // Nothing is rehashed: the larger table fills again from the dictionary.
        keys = new double[4 * keys.length];
        values = new char[keys.length];
        size = 0;
      }
      return (char) code;
    }
  }
}
