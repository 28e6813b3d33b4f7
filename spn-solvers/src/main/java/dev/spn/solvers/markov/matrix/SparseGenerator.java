package dev.spn.solvers.markov.matrix;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.PilotWalk;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Compressed sparse columns, in blocks so that no array passes 2^31 entries. */
public final class SparseGenerator implements Generator {

  /** The binary logarithm of the number of states in a block. */
  public static final int BLOCK_BITS = 13;

  /** The states in each block but the last. */
  public static final int BLOCK_STATES = 1 << BLOCK_BITS;

  static {
    // While the JVM knows only narrow columns, it compiles every kernel for those alone. It would
    // discard all that code in the middle of a solution, at the first aggregated chain.
    WideColumns.initialize();
  }

  private final @Nullable Columns[] blocks;
  private final int blockBits;
  private final IntFunction<Columns> unstored;
  private final double[] exitRates;
  private final long entries;
  private final @Nullable PilotWalk pilot;

  private SparseGenerator(
      @Nullable Columns[] blocks,
      int blockBits,
      IntFunction<Columns> unstored,
      double[] exitRates,
      long entries,
      @Nullable PilotWalk pilot) {
    this.blocks = blocks;
    this.blockBits = blockBits;
    this.unstored = unstored;
    this.exitRates = exitRates;
    this.entries = entries;
    this.pilot = pilot;
  }

  /** The number of blocks for so many states. */
  public static int blocks(int size) {
    return ((size - 1) >>> BLOCK_BITS) + 1;
  }

  /** A view of blocks of {@link #BLOCK_STATES} columns. */
  static SparseGenerator ofBlocks(Columns[] blocks, double[] exitRates) {
    long entries = 0;
    for (Columns block : blocks) {
      entries += block.end(block.endState() - 1);
    }
    return inPart(blocks, SparseGenerator::missing, exitRates, entries);
  }

  /**
   * A view of blocks of which some are null. There, the function computes the column of a state.
   */
  public static SparseGenerator inPart(
      @Nullable Columns[] blocks, IntFunction<Columns> unstored, double[] exitRates, long entries) {
    return new SparseGenerator(blocks, BLOCK_BITS, unstored, exitRates, entries, null);
  }

  private static Columns missing(int state) {
    throw new IllegalStateException("no block holds the state " + state);
  }

  /** From rates in any order, which the consumer is asked for twice. Self-loops are dropped. */
  public static SparseGenerator of(int size, Consumer<RateVisitor> rates) {
    GeneratorBuilder builder = new GeneratorBuilder(size);
    double[] exitRates = new double[size];
    rates.accept(
        (from, to, rate) -> {
          if (from != to) {
            builder.count(to);
            exitRates[from] += rate;
          }
        });
    builder.openAll();
    rates.accept(
        (from, to, rate) -> {
          if (from != to) {
            builder.add(from, to, rate);
          }
        });
    return builder.build(exitRates);
  }

  /** The chain with every rate reversed. Its columns are the rows of the given one. */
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
   * A view of arrays that are in column order already; {@code starts} has one more item than there
   * are states.
   */
  public static SparseGenerator ofColumns(
      int[] starts, int[] sources, double[] rates, double[] exitRates) {
    Columns[] block = {new WideColumns(0, starts, sources, rates)};
    return new SparseGenerator(
        block,
        Integer.SIZE - 1,
        SparseGenerator::missing,
        exitRates,
        starts[starts.length - 1],
        null);
  }

  /** The same chain, with a walk that was taken while its rows were at hand. */
  public SparseGenerator with(PilotWalk walk) {
    return new SparseGenerator(blocks, blockBits, unstored, exitRates, entries, walk);
  }

  /** The walk that a chain comes with, if any. */
  public static Optional<PilotWalk> pilot(Generator chain) {
    return chain instanceof SparseGenerator sparse
        ? Optional.ofNullable(sparse.pilot)
        : Optional.empty();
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
    Columns block = blocks[state >>> blockBits];
    return block != null ? block : unstored.apply(state);
  }
}
