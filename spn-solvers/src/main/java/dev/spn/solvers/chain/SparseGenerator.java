package dev.spn.solvers.chain;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Generator;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compressed sparse columns, in blocks so that no array passes 2^31 entries. Where a chain has few
 * distinct rates, an entry holds a two-byte code for its rate: sweeps are bound by memory traffic.
 */
public final class SparseGenerator implements Generator {
  private static final int BLOCK_BITS = 16;

  private final Block[] blocks;
  private final int blockBits;
  private final double[] exitRates;
  private final long entries;

  private SparseGenerator(Block[] blocks, int blockBits, double[] exitRates, long entries) {
    this.blocks = blocks;
    this.blockBits = blockBits;
    this.exitRates = exitRates;
    this.entries = entries;
  }

  /** From rates in any order. They are listed twice, and any from a state to itself is dropped. */
  public static SparseGenerator of(int size, Consumer<RateVisitor> rates) {
    Builder builder = new Builder(size);
    double[] exitRates = new double[size];
    rates.accept(
        (from, to, rate) -> {
          if (from != to) {
            builder.count(to);
            exitRates[from] += rate;
          }
        });
    builder.allocate(null);
    rates.accept(
        (from, to, rate) -> {
          if (from != to) {
            builder.add(from, to, rate);
          }
        });
    return builder.build(exitRates);
  }

  /** The chain with every rate turned round. Its columns are the rows of the given one. */
  public static SparseGenerator reversed(Generator chain) {
    return of(
        chain.size(), rates -> chain.forEachRate((from, to, rate) -> rates.visit(to, from, rate)));
  }

  /** The chain with each state under a new number. */
  public static SparseGenerator renumbered(Generator chain, int[] numbers) {
    return of(
        chain.size(),
        rates ->
            chain.forEachRate((from, to, rate) -> rates.visit(numbers[from], numbers[to], rate)));
  }

  /**
   * A view of arrays that are in column order already; {@code ends} has one item for each state.
   */
  public static SparseGenerator ofColumns(
      int[] ends, int[] sources, double[] rates, double[] exitRates) {
    Block[] block = {new Block(0, ends.length, ends, sources, null, rates)};
    return new SparseGenerator(block, Integer.SIZE - 1, exitRates, ends[ends.length - 1]);
  }

  @Override
  public int size() {
    return exitRates.length;
  }

  @Override
  public long entries() {
    return entries;
  }

  @Override
  public double exitRate(int state) {
    return exitRates[state];
  }

  @Override
  public Columns columns(int state) {
    return blocks[state >>> blockBits];
  }

  private static final class Block implements Columns {
    final int firstState;
    final int endState;
    final int[] ends;
    final int[] sources;
    final char @Nullable [] codes;
    final double[] rates;

    Block(
        int firstState,
        int endState,
        int[] ends,
        int[] sources,
        char @Nullable [] codes,
        double[] rates) {
      this.firstState = firstState;
      this.endState = endState;
      this.ends = ends;
      this.sources = sources;
      this.codes = codes;
      this.rates = rates;
    }

    @Override
    public int endState() {
      return endState;
    }

    @Override
    public int begin(int state) {
      return state == firstState ? 0 : ends[state - 1];
    }

    @Override
    public int end(int state) {
      return ends[state];
    }

    @Override
    public int source(int entry) {
      return sources[entry];
    }

    @Override
    public double rate(int entry) {
      return rates[codes == null ? entry : codes[entry]];
    }
  }

  /** Count every entry, allocate, then add every entry. Threads may work on different columns. */
  public static final class Builder {
    private final int[] ends;
    private final Block[] blocks;
    private long entries;

    /** For a chain of so many states. */
    public Builder(int size) {
      ends = new int[size];
      blocks = new Block[((size - 1) >>> BLOCK_BITS) + 1];
    }

    /** Announces an entry of a column. */
    public void count(int to) {
      ends[to]++;
    }

    /** Makes room. With a dictionary of rates, the entries are then added by their codes. */
    public void allocate(double @Nullable [] dictionary) {
      for (int block = 0; block < blocks.length; block++) {
        int first = block << BLOCK_BITS;
        int end = Math.min(ends.length, first + (1 << BLOCK_BITS));
        int total = 0;
        for (int state = first; state < end; state++) {
          int count = ends[state];
          ends[state] = total;
          total = Math.addExact(total, count);
        }
        entries += total;
        Memory.require(
            total * (dictionary == null ? 12.0 : 6.0),
            "the generator",
            AnalysisException.Reason.TOO_LARGE);
        blocks[block] =
            dictionary == null
                ? new Block(first, end, ends, new int[total], null, new double[total])
                : new Block(first, end, ends, new int[total], new char[total], dictionary);
      }
    }

    /** Adds an entry, if there is no dictionary. */
    public void add(int from, int to, double rate) {
      Block block = blocks[to >>> BLOCK_BITS];
      int entry = ends[to]++;
      block.sources[entry] = from;
      block.rates[entry] = rate;
    }

    /** Adds an entry, if there is a dictionary. */
    public void addCoded(int from, int to, char code) {
      Block block = blocks[to >>> BLOCK_BITS];
      int entry = ends[to]++;
      block.sources[entry] = from;
      Objects.requireNonNull(block.codes)[entry] = code;
    }

    /** The generator, which keeps the array. */
    public SparseGenerator build(double[] exitRates) {
      return new SparseGenerator(blocks, BLOCK_BITS, exitRates, entries);
    }
  }
}
