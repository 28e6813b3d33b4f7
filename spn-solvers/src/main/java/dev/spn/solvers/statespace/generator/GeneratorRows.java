package dev.spn.solvers.statespace.generator;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.statespace.explicit.FrontierChunk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The rates out of each state, in the order explored, until they are turned into columns. */
public final class GeneratorRows {
  private static final int PAGE_EDGES = 1 << 15;

  private final RateDictionary dictionary = new RateDictionary();
  private final List<RowPage> pages = new ArrayList<>();
  private int[] ends = new int[64];
  private int[] targets = new int[256];
  private char[] codes = new char[256];
  private double[] rates = new double[0];
  private int states;
  private int pageStates;
  private int pageEdges;
  private long edges;
  private boolean coded = true;

  public RateDictionary.Coder newCoder() {
    return dictionary.new Coder();
  }

  /** Logs the next states, all of whose successors have their numbers. */
  public void add(FrontierChunk chunk) {
    int count = chunk.ends[chunk.states - 1];
    if (coded && !chunk.isCoded) {
      closePage();
      coded = false;
    }
    makeRoom(pageStates + chunk.states, pageEdges + count);
    for (int row = 0; row < chunk.states; row++) {
      ends[pageStates + row] = pageEdges + chunk.ends[row];
    }
    copyTargets(chunk.targets, count, chunk.newcomers.numbers);
    if (coded) {
      System.arraycopy(chunk.codes, 0, codes, pageEdges, count);
    } else if (chunk.isCoded) {
      double[] byCode = dictionary.rates();
      for (int i = 0; i < count; i++) {
        rates[pageEdges + i] = byCode[chunk.codes[i]];
      }
    } else {
      System.arraycopy(chunk.rates, 0, rates, pageEdges, count);
    }
    states += chunk.states;
    pageStates += chunk.states;
    pageEdges += count;
    if (pageEdges + pageStates >= PAGE_EDGES) {
      closePage();
    }
  }

  private void copyTargets(int[] from, int count, int[] newcomers) {
    int[] to = targets;
    int start = pageEdges;
    for (int i = 0; i < count; i++) {
      int isNew = from[i] >> 31;
      to[start + i] = (newcomers[~from[i] & isNew] & isNew) | (from[i] & ~isNew);
    }
  }

  private void makeRoom(int rows, int count) {
    ends = rows <= ends.length ? ends : Arrays.copyOf(ends, 2 * rows);
    if (count > targets.length) {
      targets = Arrays.copyOf(targets, 2 * count);
      codes = Arrays.copyOf(codes, 2 * count);
    }
    rates = coded || count <= rates.length ? rates : Arrays.copyOf(rates, 2 * count);
  }

  /**
   * An edge stays an edge if its rate underflows. The solvers refuse a chain in which that matters.
   */
  public static double stored(double rate) {
    return rate > 0 ? rate : Double.MIN_VALUE;
  }

  public static double finite(double exitRate) {
    if (exitRate == Double.POSITIVE_INFINITY) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          "the rates out of a marking add up to more than 1e308",
          "use a smaller unit of time");
    }
    return exitRate;
  }

  private void closePage() {
    pages.add(
        new RowPage(
            states - pageStates,
            Arrays.copyOf(ends, pageStates),
            Arrays.copyOf(targets, pageEdges),
            coded ? Arrays.copyOf(codes, pageEdges) : null,
            Arrays.copyOf(rates, coded ? 0 : pageEdges)));
    edges += pageEdges;
    pageStates = 0;
    pageEdges = 0;
  }

  /** The bytes that the generator will take. */
  public double generatorBytes() {
    return (coded ? 6.0 : 12.0) * edges + 12.0 * states;
  }

  /** Transposes the log, which is then empty. */
  public Generator toGenerator(Workers workers, Cancellation cancellation) {
    closePage();
    return new Transposition(states, dictionary.rates(), coded).of(pages, workers, cancellation);
  }
}
