package dev.spn.bench.timing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Measurements of some work and of its baseline. They alternate, so that a busy spell of the
 * machine slows both.
 */
public record InterleavedRuns<T>(List<T> works, List<T> baselines) {
  /** One measurement. */
  @FunctionalInterface
  public interface Run<T> {
    T measure() throws IOException, InterruptedException;
  }

  /** Measures each {@code runs} times, alternately. */
  public static <T> InterleavedRuns<T> of(int runs, Run<T> work, Run<T> baseline)
      throws IOException, InterruptedException {
    InterleavedRuns<T> interleaved = new InterleavedRuns<>(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < runs; i++) {
      interleaved.works.add(work.measure());
      interleaved.baselines.add(baseline.measure());
    }
    return interleaved;
  }

  /** The median of a figure over the runs of the work. */
  public double medianOfWork(ToDoubleFunction<T> figure) {
    return median(works.stream().mapToDouble(figure).toArray());
  }

  /** The median of a figure over the runs of the baseline. */
  public double medianOfBaseline(ToDoubleFunction<T> figure) {
    return median(baselines.stream().mapToDouble(figure).toArray());
  }

  /** The median; of an even number, the upper one. */
  public static double median(double[] figures) {
    return Arrays.stream(figures).sorted().toArray()[figures.length / 2];
  }
}
