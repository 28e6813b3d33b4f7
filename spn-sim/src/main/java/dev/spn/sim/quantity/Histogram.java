package dev.spn.sim.quantity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Weighted values in bins, with each bin's weight in each of some independent groups of
 * observations. The bins have equal relative widths, and each knows its least and its greatest
 * value, so a value that is alone in its bin stays exact. If there are too many bins, neighbours
 * are joined. The bins depend on the values alone, and not on the order in which samples are
 * merged.
 */
final class Histogram implements Serializable {
  static final int GROUPS = 32;

  private static final int MAX_BINS = 1 << 16;
  private static final int MANTISSA_BITS = 52;

  private Map<Long, Bin> bins = new HashMap<>();

  /** The low bits of a value that its bin does not tell. */
  private int droppedBits;

  static final class Bin implements Serializable {
    final double[] weights = new double[GROUPS];
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;

    private void add(Bin other) {
      Arrays.setAll(weights, group -> weights[group] + other.weights[group]);
      least = Math.min(least, other.least);
      most = Math.max(most, other.most);
    }
  }

  /** With bins of at most this relative width, while there are few enough; 0 keeps values apart. */
  Histogram(double width) {
    droppedBits = width == 0 ? 0 : Math.max(0, MANTISSA_BITS + Math.getExponent(width));
  }

  void add(int group, double value, double weight) {
    Bin bin = binOf(value);
    bin.weights[group] += weight;
    bin.least = Math.min(bin.least, value);
    bin.most = Math.max(bin.most, value);
    if (bins.size() > MAX_BINS) {
      coarsen(droppedBits);
    }
  }

  private Bin binOf(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    // The rotation spreads the bits that differ over the hash code.
    return bins.computeIfAbsent(
        Long.rotateRight(bits >>> droppedBits << droppedBits, droppedBits) * 0x9E3779B97F4A7C15L,
        key -> new Bin());
  }

  void merge(Histogram other) {
    coarsen(other.droppedBits);
    other.sorted().forEach(bin -> binOf(bin.least).add(bin));
    coarsen(droppedBits);
  }

  /** Joins bins until at least so many bits are dropped, and there are few enough. */
  private void coarsen(int bits) {
    while (droppedBits < bits || bins.size() > MAX_BINS) {
      List<Bin> fine = sorted();
      droppedBits = Math.max(droppedBits + 1, bits);
      bins = new HashMap<>();
      fine.forEach(bin -> binOf(bin.least).add(bin));
    }
  }

  /** The bins that hold a value, in rising order. */
  List<Bin> sorted() {
    return bins.values().stream().sorted(Comparator.comparingDouble(bin -> bin.least)).toList();
  }
}
