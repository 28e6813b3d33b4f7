package dev.spn.solvers.markov.matrix;

import static dev.spn.solvers.markov.matrix.SparseGenerator.BLOCK_BITS;
import static dev.spn.solvers.markov.matrix.SparseGenerator.BLOCK_STATES;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.Objects;

/**
 * Builds a {@link SparseGenerator} by a counting sort of its rates: count every entry, open the
 * blocks, and then add every entry. Threads may work on different blocks.
 */
public final class GeneratorBuilder {

  /**
   * For each block, a 0 and then a number for each column. That is its count, then its start once
   * the block is open, and its end once all is added.
   */
  private final int[][] ends;

  private final Generator.Columns[] blocks;

  /** For a chain of so many states. */
  public GeneratorBuilder(int size) {
    blocks = new Generator.Columns[SparseGenerator.blocks(size)];
    ends = new int[blocks.length][];
    Arrays.setAll(ends, block -> new int[1 + Math.min(BLOCK_STATES, size - block * BLOCK_STATES)]);
  }

  /** Announces an entry of a column. */
  public void count(int to) {
    ends[to >>> BLOCK_BITS][1 + (to & (BLOCK_STATES - 1))]++;
  }

  /** Allocates all blocks, with a {@code double} for each rate. */
  public void openAll() {
    long entries = 0;
    for (int[] counts : ends) {
      for (int count : counts) {
        entries += count;
      }
    }
    Memory.require(12.0 * entries, "a copy of the generator", AnalysisException.Reason.TOO_LARGE);
    for (int block = 0; block < blocks.length; block++) {
      open(block);
    }
  }

  /** Whether a block is allocated. */
  public boolean isOpen(int block) {
    return blocks[block] != null;
  }

  /** Allocates a block, with a {@code double} for each rate. */
  public void open(int block) {
    int total = startColumns(ends[block], 12);
    blocks[block] =
        new WideColumns(block * BLOCK_STATES, ends[block], new int[total], new double[total]);
  }

  /** Allocates a block whose rates are codes: indices into the dictionary. */
  public void open(int block, double[] dictionary) {
    boolean isNarrow = dictionary.length <= NarrowColumns.MAX_RATES;
    int total = startColumns(ends[block], isNarrow ? 5 : 6);
    int first = block * BLOCK_STATES;
    blocks[block] =
        isNarrow
            ? new NarrowColumns(first, ends[block], total, dictionary)
            : new WideColumns(first, ends[block], new int[total], new char[total], dictionary);
  }

  private static int startColumns(int[] counts, double bytesPerEntry) {
    int total = 0;
    for (int i = 0; i < counts.length; i++) {
      int count = counts[i];
      counts[i] = total;
      total = Math.addExact(total, count);
    }
    Memory.require(total * bytesPerEntry, "the generator", AnalysisException.Reason.TOO_LARGE);
    return total;
  }

  /** Adds an entry to a block that has no dictionary. */
  public void add(int from, int to, double rate) {
    WideColumns block = (WideColumns) blocks[to >>> BLOCK_BITS];
    int entry = nextEntry(to);
    block.sources[entry] = from;
    block.rates[entry] = rate;
  }

  /** Adds an entry to a block that has a dictionary. */
  public void addCoded(int from, int to, char code) {
    Generator.Columns block = blocks[to >>> BLOCK_BITS];
    int entry = nextEntry(to);
    if (block instanceof NarrowColumns narrow) {
      narrow.sources[entry] = from;
      narrow.codes[entry] = (byte) code;
    } else if (block instanceof WideColumns wide) {
      wide.sources[entry] = from;
      Objects.requireNonNull(wide.codes)[entry] = code;
    }
  }

  private int nextEntry(int to) {
    return ends[to >>> BLOCK_BITS][1 + (to & (BLOCK_STATES - 1))]++;
  }

  /** The generator, which keeps the array of exit rates. Every block must have been opened. */
  public SparseGenerator build(double[] exitRates) {
    return SparseGenerator.ofBlocks(blocks, exitRates);
  }
}
