package dev.spn.solvers.statespace.generator;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Gives each distinct rate a two-byte code, for as long as there are few enough. */
public final class RateDictionary {
  private static final int MOST_RATES = 1 << 16;

  private final Map<Double, Integer> codes = new HashMap<>();
  private double[] rates = new double[16];

  /** The rates by their codes. */
  synchronized double[] rates() {
    return rates;
  }

  /** Negative if it has run out. */
  private synchronized int code(double rate) {
    Integer known = codes.get(rate);
    int next = codes.size();
    if (known != null || next == MOST_RATES) {
      return known == null ? -1 : known;
    }
    rates = next < rates.length ? rates : Arrays.copyOf(rates, 2 * next);
    rates[next] = rate;
    codes.put(rate, next);
    return next;
  }

  /** One thread's copy of the codes that it has met: open addressing, at most an eighth full. */
  public final class Coder {
    private double[] keys = new double[64];
    private char[] values = new char[64];
    private int size;
    private boolean hasRunOut;

    /** Writes the codes of the first positive rates of an array, unless it has run out. */
    public boolean encode(double[] positive, int count, char[] into) {
      for (int i = 0; i < count && !hasRunOut; i++) {
        int at = home(positive[i]);
        into[i] = keys[at] == positive[i] ? values[at] : find(positive[i]);
      }
      return !hasRunOut;
    }

    private int home(double rate) {
      long bits = Double.doubleToRawLongBits(rate);
      return (int) (((bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L) >>> 40) & (keys.length - 1);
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
      hasRunOut = code < 0;
      keys[at] = rate;
      values[at] = (char) code;
      if (++size > keys.length / 8) {
        // It fills again from the dictionary.
        keys = new double[4 * keys.length];
        values = new char[keys.length];
        size = 0;
      }
      return (char) code;
    }
  }
}
