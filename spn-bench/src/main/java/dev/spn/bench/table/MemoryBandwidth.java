package dev.spn.bench.table;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.Generator;
import dev.spn.bench.jmh.Workload;
import dev.spn.bench.timing.InterleavedRuns;
import dev.spn.core.Study;
import java.util.stream.IntStream;

/**
 * Compares the memory traffic of the iterative solver's sweeps, in GB/s on all cores, with the
 * bandwidth that the machine can reach.
 */
final class MemoryBandwidth {
  private static final int TRIAD_LENGTH = 1 << 24;
  private static final int TRIAD_ROUNDS = 20;
  private static final int FEW_SWEEPS = 12;
  private static final int MANY_SWEEPS = 72;

  /** A generator entry is an {@code int} for its source and a byte that encodes its rate. */
  private static final int BYTES_PER_ENTRY = 5;

  /**
   * For each state a sweep reads the start of its column, its exit rate and its probability, and
   * writes the last: 28 bytes. Anderson acceleration moves 104 more every four sweeps.
   */
  private static final int BYTES_PER_STATE = 28 + 104 / 4;

  private MemoryBandwidth() {}

  /** McCalpin's STREAM triad, which counts 24 bytes an element. */
  static double ofTriad() {
    int cores = Runtime.getRuntime().availableProcessors();
    double[][][] arrays = new double[cores][3][TRIAD_LENGTH / cores];
    double[] rates = new double[TRIAD_ROUNDS];
    for (int round = 0; round < rates.length; round++) {
      long start = System.nanoTime();
      IntStream.range(0, cores)
          .parallel()
          .forEach(i -> triad(arrays[i][0], arrays[i][1], arrays[i][2]));
      rates[round] = 24.0 * TRIAD_LENGTH / (System.nanoTime() - start);
    }
    return InterleavedRuns.median(rates);
  }

  private static void triad(double[] a, double[] b, double[] c) {
    for (int i = 0; i < a.length; i++) {
      a[i] = b[i] + 3 * c[i];
    }
  }

  /**
   * The traffic of sweeps, from the difference between a run that is cut off after few and one that
   * is cut off after many.
   */
  static double ofSweeps() {
    Workload workload = Workload.of("examples/kanban.spn", "n=5");
    Generator chain = workload.study(Options.defaults()).ctmc().generator();
    double bytes =
        BYTES_PER_ENTRY * (double) chain.entries() + BYTES_PER_STATE * (double) chain.size();
    double extra = nanoseconds(workload, MANY_SWEEPS) - nanoseconds(workload, FEW_SWEEPS);
    return bytes * (MANY_SWEEPS - FEW_SWEEPS) / extra;
  }

  private static double nanoseconds(Workload workload, int sweeps) {
    Study study =
        workload.study(
            Options.builder()
                .solver("iterative")
                .pluginOption("max-iterations", Integer.toString(sweeps))
                .build());
    study.ctmc();
    long start = System.nanoTime();
    try {
      study.solve();
    } catch (AnalysisException gaveUp) {
      return (double) (System.nanoTime() - start);
    }
    throw new IllegalStateException("kanban is solved in under " + sweeps + " sweeps");
  }
}
