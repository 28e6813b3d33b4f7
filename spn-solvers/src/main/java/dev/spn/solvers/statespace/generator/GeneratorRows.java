package dev.spn.solvers.statespace.generator;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of a generator, recorded in the order in which the search expands the states, until they
 * are transposed into columns. Rates are stored as two-byte codes for as long as the {@link
 * RateDictionary} has room, and in full from then on.
 */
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

  /** The rows of one or more consecutive states, whose edges are numbered from 0. */
  public interface Batch {
    /** The number of states. */
    int states();

    /** One past the last edge of a row. */
    int end(int row);

    /** Writes the state that each edge leads to, from an index on. */
    void copyTargets(int[] into, int start);

    /** The rates of the edges. */
    EncodedRates rates();
  }

  /** An encoder of rates, for one thread. */
  public RateDictionary.Encoder newEncoder() {
    return dictionary.new Encoder();
  }

  /** Appends the rows of the next states. */
  public void add(Batch batch) {
    int count = batch.end(batch.states() - 1);
    EncodedRates added = batch.rates();
    if (coded && !added.isCoded) {
      closePage();
      coded = false;
    }
    makeRoom(pageStates + batch.states(), pageEdges + count);
    for (int row = 0; row < batch.states(); row++) {
      ends[pageStates + row] = pageEdges + batch.end(row);
    }
    batch.copyTargets(targets, pageEdges);
    if (coded) {
      System.arraycopy(added.codes, 0, codes, pageEdges, count);
    } else if (added.isCoded) {
      double[] byCode = dictionary.rates();
      for (int i = 0; i < count; i++) {
        rates[pageEdges + i] = byCode[added.codes[i]];
      }
    } else {
      System.arraycopy(added.rates, 0, rates, pageEdges, count);
    }
    states += batch.states();
    pageStates += batch.states();
    pageEdges += count;
    if (pageEdges + pageStates >= PAGE_EDGES) {
      closePage();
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

  /** About the bytes that the generator of the rows so far will take. */
  public double generatorBytes() {
    return (coded ? 6.0 : 12.0) * edges + 12.0 * states;
  }

  /** Transposes the rows into a generator, and frees them as it goes. */
  public Generator toGenerator(Workers workers, Cancellation cancellation) {
    closePage();
    return new Transposition(states, dictionary.rates(), coded).of(pages, workers, cancellation);
  }
}
