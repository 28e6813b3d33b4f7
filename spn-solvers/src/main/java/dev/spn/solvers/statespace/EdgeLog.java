package dev.spn.solvers.statespace;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.SparseGenerator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rates out of each state, in the order explored, until they are turned into columns. */
final class EdgeLog {
  private static final int PAGE_EDGES = 1 << 15;
  private static final int LOOP = -1;

  private final RateDictionary dictionary = new RateDictionary();
  private final List<Page> pages = new ArrayList<>();
  private int[] ends = new int[64];
  private int[] targets = new int[256];
  private char[] codes = new char[256];
  private double[] rates = new double[0];
  private int states;
  private int pageStates;
  private int pageEdges;
  private long edges;
  private boolean coded = true;

  /** The edges of consecutive states; it holds either the codes or the rates. */
  private final class Page {
    final int firstState = states - pageStates;
    final int[] rowEnds = Arrays.copyOf(ends, pageStates);
    final int[] rowTargets = Arrays.copyOf(targets, pageEdges);
    final char @Nullable [] rowCodes = coded ? Arrays.copyOf(codes, pageEdges) : null;
    final double[] plainRates = Arrays.copyOf(rates, coded ? 0 : pageEdges);
    int lowest;
    int highest;

    /** Adds up the exit rates. A loop changes nothing, and is struck out. */
    void survey(double[] byCode, double[] exitRates) {
      int least = Integer.MAX_VALUE;
      int most = 0;
      int edge = 0;
      for (int row = 0; row < rowEnds.length; row++) {
        double exitRate = 0;
        for (int end = rowEnds[row]; edge != end; edge++) {
          int target = rowTargets[edge];
          if (target == firstState + row) {
            rowTargets[edge] = LOOP;
          } else {
            exitRate += rowCodes == null ? plainRates[edge] : byCode[rowCodes[edge]];
            least = Math.min(least, target);
            most = Math.max(most, target);
          }
        }
        exitRates[firstState + row] = finite(exitRate);
      }
      lowest = least;
      highest = most;
    }

    void count(SparseGenerator.Builder builder, int from, int to) {
      for (int target : rowTargets) {
        if (target >= from && target < to) {
          builder.count(target);
        }
      }
    }

    void fill(SparseGenerator.Builder builder, double[] byCode, int from, int to) {
      int edge = 0;
      for (int row = 0; row < rowEnds.length; row++) {
        for (int end = rowEnds[row]; edge != end; edge++) {
          int target = rowTargets[edge];
          if (target < from || target >= to) {
            continue;
          }
          if (rowCodes == null) {
            builder.add(firstState + row, target, plainRates[edge]);
          } else if (coded) {
            builder.addCoded(firstState + row, target, rowCodes[edge]);
          } else {
            builder.add(firstState + row, target, byCode[rowCodes[edge]]);
          }
        }
      }
    }

    boolean reaches(int from, int to) {
      return lowest < to && highest >= from;
    }
  }

  RateDictionary.Coder newCoder() {
    return dictionary.new Coder();
  }

  /** Logs the next states, all of whose successors have their numbers. */
  void add(Chunk chunk) {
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
  static double stored(double rate) {
    return rate > 0 ? rate : Double.MIN_VALUE;
  }

  static double finite(double exitRate) {
    if (exitRate == Double.POSITIVE_INFINITY) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          "the rates out of a marking add up to more than 1e308",
          "use a smaller unit of time");
    }
    return exitRate;
  }

  private void closePage() {
    pages.add(new Page());
    edges += pageEdges;
    pageStates = 0;
    pageEdges = 0;
  }

  /** The bytes that it takes. */
  double bytes() {
    return (coded ? 6.0 : 12.0) * edges + 4.0 * states;
  }

  /** The bytes that the generator will take. */
  double generatorBytes() {
    return bytes() + 8.0 * states;
  }

  /** Transposes the log. Each thread owns a range of columns, so the order of entries is fixed. */
  Generator toGenerator(Workers workers, Cancellation cancellation) {
    closePage();
    double[] byCode = dictionary.rates();
    double[] exitRates = new double[states];
    workers.run(pages.size(), page -> pages.get(page).survey(byCode, exitRates));
    SparseGenerator.Builder builder = new SparseGenerator.Builder(states);
    int parts = Math.min(workers.count(), pages.size());
    forEachRange(parts, workers, cancellation, (page, from, to) -> page.count(builder, from, to));
    builder.allocate(coded ? byCode : null);
    forEachRange(
        parts, workers, cancellation, (page, from, to) -> page.fill(builder, byCode, from, to));
    return builder.build(exitRates);
  }

  @FunctionalInterface
  private interface RangeWork {
    void run(Page page, int from, int to);
  }

  private void forEachRange(int parts, Workers workers, Cancellation cancellation, RangeWork work) {
    workers.run(
        parts,
        part -> {
          int from = (int) ((long) states * part / parts);
          int to = (int) ((long) states * (part + 1) / parts);
          for (Page page : pages) {
            cancellation.check();
            if (page.reaches(from, to)) {
              work.run(page, from, to);
            }
          }
        });
  }
}
