package dev.spn.solvers.markov.matrix;

import dev.spn.api.statespace.Generator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Columns with an {@code int} for each source, and beside it the rate or a two-byte code for it.
 */
public final class WideColumns extends SparseColumns {
  final char @Nullable [] codes;
  final double[] rates;

  /**
   * A view of the arrays. {@code starts} says where each column starts, and last where they end.
   */
  public WideColumns(int firstState, int[] starts, int[] sources, double[] rates) {
    this(firstState, starts, sources, null, rates);
  }

  WideColumns(
      int firstState, int[] starts, int[] sources, char @Nullable [] codes, double[] rates) {
    super(firstState, starts, sources);
    this.codes = codes;
    this.rates = rates;
  }

  /** Does nothing but make the JVM initialize this class. */
  static void initialize() {}

  /** The same columns in less memory, if few of their rates are distinct. */
  public Generator.Columns compressed() {
    Map<Double, Byte> known = new HashMap<>();
    double[] dictionary = new double[NarrowColumns.MAX_RATES];
    NarrowColumns narrow = new NarrowColumns(firstState, starts, sources.length, dictionary);
    for (int entry = 0; entry < sources.length; entry++) {
      known.putIfAbsent(rate(entry), (byte) known.size());
      if (known.size() > dictionary.length) {
        return this;
      }
      byte code = Objects.requireNonNull(known.get(rate(entry)));
      dictionary[Byte.toUnsignedInt(code)] = rate(entry);
      narrow.sources[entry] = sources[entry];
      narrow.codes[entry] = code;
    }
    return narrow;
  }

  @Override
  public double rate(int entry) {
    return rates[codes == null ? entry : codes[entry]];
  }
}
