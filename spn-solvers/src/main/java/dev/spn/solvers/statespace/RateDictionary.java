package dev.spn.solvers.statespace;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives each distinct rate a two-byte code, for as long as there are few enough. */
final class RateDictionary {
  private static final int MOST_RATES = 1 << 16;

  private double[] rates = new double[64];

  /** Open addressing over codes plus 1, at most a quarter full. */
  private int[] slots = new int[256];

  private int size;

  /** The codes of the first rates of an array, or null if the dictionary has run out. */
  char @Nullable [] encode(double[] values, int count) {
    char[] codes = new char[count];
    for (int i = 0; i < count; i++) {
      int at = slot(values[i]);
      int code = slots[at] - 1;
      if (code < 0) {
        if (size == MOST_RATES) {
          return null;
        }
        code = add(at, values[i]);
      }
      codes[i] = (char) code;
    }
    return codes;
  }

  /** The rates by their codes. */
  double[] rates() {
    return rates;
  }

  private int slot(double rate) {
    int mask = slots.length - 1;
    int at =
        (int)
            ((Double.doubleToRawLongBits(rate) * 0x9E3779B97F4A7C15L)
                >>> (33 + Integer.numberOfLeadingZeros(slots.length)));
    while (slots[at] != 0 && rates[slots[at] - 1] != rate) {
      at = (at + 1) & mask;
    }
    return at;
  }

  private int add(int at, double rate) {
    rates[size++] = rate;
    slots[at] = size;
    if (size == rates.length && size < MOST_RATES) {
      rates = Arrays.copyOf(rates, 4 * size);
      slots = new int[4 * rates.length];
      for (int code = 0; code < size; code++) {
        slots[slot(rates[code])] = code + 1;
      }
    }
    return size - 1;
  }
}
