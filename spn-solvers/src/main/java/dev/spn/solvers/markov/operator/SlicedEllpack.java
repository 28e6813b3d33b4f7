package dev.spn.solvers.markov.operator;

import static dev.spn.solvers.markov.matrix.ParallelReduction.BLOCK_LENGTH;
import static dev.spn.solvers.markov.operator.SparseProduct.LONG_COLUMN;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.Optional;

/**
 * A copy of R in the sliced ELLPACK format, for a method that makes many products. The sums of each
 * block are sorted by their lengths, and four of them, a slice, are added side by side. So the
 * processor can predict where each loop ends, and no addition waits for the one before. An entry is
 * one {@code int}, with the index into the vector above the code of the rate.
 *
 * <p>A product has the digits of {@link SparseProduct}'s. Its range must be one block of a {@link
 * ParallelReduction}.
 */
public final class SlicedEllpack implements GeneratorOperator.Product {
  private static final int SLICE = 4;

  /** Fewer products than this do not repay the copy. */
  private static final double MIN_PRODUCTS = 500;

  /** With fewer entries read in all, the products end before their code has been compiled. */
  private static final double MIN_WORK = 2e7;

  private static final int MAX_STATES = 1 << (Integer.SIZE - RateCodes.BITS);

  private final RateCodes codes = new RateCodes();
  private final Block[] blocks;

  /** The sums of {@link ParallelReduction#BLOCK_LENGTH} consecutive states. */
  private static final class Block {
    /** The states by the rising length of their sums. */
    final int[] states;

    /** So many of those are in slices. The rest are long or left over, and are added one by one. */
    final int sliced;

    /** Where the entries of each slice end, and then those of each other sum. */
    final int[] ends;

    /** A slice has its sums' entries in turn, and is padded with zeros. */
    final int[] entries;

    /** Lays out the states from the first on, and turns their lengths into their positions. */
    Block(int first, int[] lengths) {
      states = sortByLength(lengths, first, Math.min(lengths.length, first + BLOCK_LENGTH));
      int count = states.length;
      while (count > 0 && lengths[states[count - 1]] > LONG_COLUMN) {
        count--;
      }
      sliced = count - count % SLICE;
      ends = new int[sliced / SLICE + states.length - sliced];
      int end = 0;
      for (int i = 0, group = 0; i < states.length; group++) {
        int width = i < sliced ? SLICE : 1;
        int begin = end;
        end = Math.addExact(end, width * lengths[states[i + width - 1]]);
        ends[group] = end;
        for (int lane = 0; lane < width; lane++) {
          lengths[states[i++]] = width == SLICE ? begin + lane : ~begin;
        }
      }
      entries = new int[end];
    }

    /** A counting sort, in which all long sums count as equal. */
    private static int[] sortByLength(int[] lengths, int from, int to) {
      int[] starts = new int[LONG_COLUMN + 3];
      for (int state = from; state < to; state++) {
        starts[Math.min(lengths[state], LONG_COLUMN + 1) + 1]++;
      }
      for (int length = 1; length < starts.length; length++) {
        starts[length] += starts[length - 1];
      }
      int[] sorted = new int[to - from];
      for (int state = from; state < to; state++) {
        sorted[starts[Math.min(lengths[state], LONG_COLUMN + 1)]++] = state;
      }
      return sorted;
    }
  }

  private SlicedEllpack(Generator chain, boolean transposed) {
    int size = chain.size();
    // First the length of each sum; then the place of its next entry, inverted if it is in no
    // slice.
    int[] positions = new int[size];
    for (int state = 0; state < size; state++) {
      count(chain.columns(state), state, transposed, positions);
    }
    blocks = new Block[(size - 1) / BLOCK_LENGTH + 1];
    Arrays.setAll(blocks, block -> new Block(block * BLOCK_LENGTH, positions));
    for (int state = 0; state < size && !codes.hasOverflowed(); state++) {
      copy(chain.columns(state), state, transposed, positions);
    }
  }

  /** The quickest kernel for about so many products xR. */
  public static GeneratorOperator.Product rowProduct(GeneratorOperator chain, double products) {
    return copyIfRepaid(chain, false, products).orElseGet(chain::rowProduct);
  }

  /** The quickest kernel for products Rh. These need a transposed copy, however few they are. */
  public static GeneratorOperator.Product columnProduct(GeneratorOperator chain, double products) {
    return copyIfRepaid(chain, true, Math.max(MIN_PRODUCTS, products))
        .orElseGet(chain::columnProduct);
  }

  private static Optional<GeneratorOperator.Product> copyIfRepaid(
      GeneratorOperator chain, boolean transposed, double products) {
    // The room that is asked for leaves some for the method's vectors.
    if (!chain.isStored()
        || chain.size() > MAX_STATES
        || products < MIN_PRODUCTS
        || products * (double) chain.entries() < MIN_WORK
        || !Memory.hasRoomFor(5.0 * chain.entries() + 100.0 * chain.size())) {
      return Optional.empty();
    }
    SlicedEllpack copy = new SlicedEllpack(chain.rates(), transposed);
    return copy.codes.hasOverflowed() ? Optional.empty() : Optional.of(copy);
  }

  private static void count(
      Generator.Columns columns, int state, boolean transposed, int[] lengths) {
    if (transposed) {
      for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
        lengths[columns.source(entry)]++;
      }
    } else {
      lengths[state] = columns.end(state) - columns.begin(state);
    }
  }

  private void copy(Generator.Columns columns, int state, boolean transposed, int[] positions) {
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      int source = columns.source(entry);
      int sum = transposed ? source : state;
      int position = positions[sum];
      positions[sum] = position < 0 ? position - 1 : position + SLICE;
      blocks[sum / BLOCK_LENGTH].entries[position < 0 ? ~position : position] =
          (transposed ? state : source) << RateCodes.BITS | codes.code(columns.rate(entry));
    }
  }

  /**
   * This is one method, too long to be inlined. Inlined into its caller, the loop has too few
   * registers, and takes an eighth longer.
   */
  @Override
  public void multiply(double[] x, double[] product, int from, int to) {
    Block block = blocks[from / BLOCK_LENGTH];
    int[] entries = block.entries;
    int[] states = block.states;
    if (from % BLOCK_LENGTH != 0 || to - from != states.length) {
      throw new IllegalArgumentException("the states " + from + " to " + to + " are no block");
    }
    double[] rates = codes.rates();
    int at = 0;
    for (int slice = 0; slice < block.sliced / SLICE; slice++) {
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      for (int end = block.ends[slice]; at != end; at += SLICE) {
        // With all four read first, their indices are checked together.
        int d = entries[at + 3];
        int a = entries[at];
        int b = entries[at + 1];
        int c = entries[at + 2];
        first += term(a, rates, x);
        second += term(b, rates, x);
        third += term(c, rates, x);
        fourth += term(d, rates, x);
      }
      product[states[SLICE * slice]] = first;
      product[states[SLICE * slice + 1]] = second;
      product[states[SLICE * slice + 2]] = third;
      product[states[SLICE * slice + 3]] = fourth;
    }
    for (int i = block.sliced, group = i / SLICE; i < states.length; i++, group++) {
      product[states[i]] = sum(entries, x, at, block.ends[group], LONG_COLUMN);
      at = block.ends[group];
    }
  }

  /** A mask that is taken from the array's length spares the check of the index. */
  private static double term(int entry, double[] rates, double[] x) {
    return x[entry >>> RateCodes.BITS] * rates[entry & (rates.length - 1)];
  }

  /** Pairwise summation, if there are more terms than the limit. */
  private double sum(int[] entries, double[] x, int begin, int end, int limit) {
    if (end - begin > limit) {
      int middle = (begin + end) >>> 1;
      return sum(entries, x, begin, middle, LONG_COLUMN / 2)
          + sum(entries, x, middle, end, LONG_COLUMN / 2);
    }
    double sum = 0;
    for (int at = begin; at != end; at++) {
      sum += term(entries[at], codes.rates(), x);
    }
    return sum;
  }
}
