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
  private static final int PAGE_STATES = 1 << 12;

  private final RateDictionary dictionary = new RateDictionary();
  private final List<Page> pages = new ArrayList<>();
  private final int[] ends = new int[PAGE_STATES];
  private final double[] exitRates = new double[PAGE_STATES];
  private int[] targets = new int[256];
  private double[] rates = new double[256];
  private int states;
  private int pageStates;
  private int pageEdges;
  private long edges;
  private boolean coded = true;

  /** The edges of consecutive states; it holds either the codes or the rates. */
  private final class Page {
    final int firstState = states - pageStates;
    final int[] rowEnds = Arrays.copyOf(ends, pageStates);
    final double[] rowExitRates = Arrays.copyOf(exitRates, pageStates);
    final int[] rowTargets = Arrays.copyOf(targets, pageEdges);
    final char @Nullable [] codes = coded ? dictionary.encode(rates, pageEdges) : null;
    final double[] plainRates = Arrays.copyOf(rates, codes == null ? pageEdges : 0);

    void count(SparseGenerator.Builder builder, int from, int to) {
      for (int target : rowTargets) {
        if (target >= from && target < to) {
          builder.count(target);
        }
      }
    }

    void fill(SparseGenerator.Builder builder, int from, int to) {
      int edge = 0;
      for (int row = 0; row < rowEnds.length; row++) {
        for (int end = rowEnds[row]; edge < end; edge++) {
          int target = rowTargets[edge];
          if (target < from || target >= to) {
            continue;
          }
          if (codes == null) {
            builder.add(firstState + row, target, plainRates[edge]);
          } else if (coded) {
            builder.addCoded(firstState + row, target, codes[edge]);
          } else {
            builder.add(firstState + row, target, dictionary.rates()[codes[edge]]);
          }
        }
      }
    }
  }

  /**
   * Logs the next state, whose edges are a range of the successors. A loop changes nothing, and is
   * dropped.
   */
  void addState(int[] numbers, Successors successors, int from, int to) {
    if (pageEdges + to - from > targets.length) {
      targets = Arrays.copyOf(targets, 2 * (pageEdges + to - from));
      rates = Arrays.copyOf(rates, targets.length);
    }
    double exitRate = 0;
    int count = pageEdges;
    for (int i = from; i < to; i++) {
      if (numbers[i] != states) {
        double rate = stored(successors.rates[i] * successors.probabilities[i]);
        targets[count] = numbers[i];
        rates[count++] = rate;
        exitRate += rate;
      }
    }

    pageEdges = count;
    exitRates[pageStates] = finite(exitRate);
    ends[pageStates++] = count;
    states++;
    if (pageStates == PAGE_STATES) {
      closePage();
    }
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
    Page page = new Page();
    pages.add(page);
    coded = page.codes != null;
    edges += pageEdges;
    pageStates = 0;
    pageEdges = 0;
  }

  /** The bytes that the generator will take. */
  double generatorBytes() {
    return (coded ? 6.0 : 12.0) * edges + 12.0 * states;
  }

  /** Transposes the log. Each thread owns a range of columns, so the order of entries is fixed. */
  Generator toGenerator(Workers workers, Cancellation cancellation) {
    closePage();
    SparseGenerator.Builder builder = new SparseGenerator.Builder(states);
    int parts = Math.min(workers.count(), pages.size());
    workers.run(
        parts,
        part ->
            pages.forEach(page -> page.count(builder, bound(part, parts), bound(part + 1, parts))));
    builder.allocate(coded ? dictionary.rates() : null);
    workers.run(
        parts,
        part -> {
          for (Page page : pages) {
            cancellation.check();
            page.fill(builder, bound(part, parts), bound(part + 1, parts));
          }
        });
    double[] allExitRates = new double[states];
    for (Page page : pages) {
      System.arraycopy(
          page.rowExitRates, 0, allExitRates, page.firstState, page.rowExitRates.length);
    }
    return builder.build(allExitRates);
  }

  private int bound(int part, int parts) {
    return (int) ((long) states * part / parts);
  }
}
