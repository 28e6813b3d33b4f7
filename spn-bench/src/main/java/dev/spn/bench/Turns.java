package dev.spn.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Runs of some work and of its baseline. They take turns, so a busy spell slows both. */
record Turns<T>(List<T> works, List<T> baselines) {
  /** One measurement. */
  @FunctionalInterface
  interface Run<T> {
    T measure() throws IOException, InterruptedException;
  }

  static <T> Turns<T> of(int runs, Run<T> work, Run<T> baseline)
      throws IOException, InterruptedException {
    Turns<T> turns = new Turns<>(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < runs; i++) {
      turns.works.add(work.measure());
      turns.baselines.add(baseline.measure());
    }
    return turns;
  }

  /** The median of a figure. */
  double ofWork(ToDoubleFunction<T> figure) {
    return median(works.stream().mapToDouble(figure).toArray());
  }

  double ofBaseline(ToDoubleFunction<T> figure) {
    return median(baselines.stream().mapToDouble(figure).toArray());
  }

  static double median(double[] figures) {
    return Arrays.stream(figures).sorted().toArray()[figures.length / 2];
  }
}
