package dev.spn.core.sweep;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.api.service.Workers;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.core.run.MeasureEvaluation;
import dev.spn.core.run.Run;
import dev.spn.core.run.RunEnvironment;
import dev.spn.core.run.TimeShare;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a model at each point of a grid. The threads take a point each, and share the state spaces
 * that points have in common. Each point has the digits that it would have alone, unless its {@link
 * TimeShare} ends its simulation.
 */
public final class ParameterSweep {
  private static final int MAX_POINTS = 1_000_000;

  private static final Comparator<SweepPoint> BY_PROGRESS =
      Comparator.<SweepPoint>comparingInt(
              point -> point.anyResults().map(results -> results.answers().size()).orElse(0))
          .thenComparingLong(
              point -> point.anyResults().map(results -> results.firings().orElse(0)).orElse(0L));

  private final Model model;
  private final Options options;
  private final List<Map<String, Double>> points;
  private final Run whole;
  private final @Nullable SweepPoint[] outcomes;

  /** For each point, the seconds after which its share of the time ended it, or 0. */
  private final double[] cutAfter;

  private final TimeShare.Overhead overhead = new TimeShare.Overhead();
  private final AtomicInteger done = new AtomicInteger();

  /** The first parameter of the grid varies slowest. */
  public ParameterSweep(
      RunEnvironment environment, Model model, Map<String, List<Double>> grid, Options options) {

    this.options = options;
    grid.keySet().forEach(name -> model.with(name, 0));
    options
        .solver()
        .ifPresent(name -> environment.registry().require(Solver.class, "solver", name));
    this.points = points(grid);
    this.whole = new Run(environment, options);
    this.model = whole.cancellable(model);
    outcomes = new SweepPoint[points.size()];
    cutAfter = new double[points.size()];
  }

  private static List<Map<String, Double>> points(Map<String, List<Double>> grid) {
    double count = 1;
    for (List<Double> values : grid.values()) {
      count *= values.size();
    }
    if (count == 0 || count > MAX_POINTS) {
      throw new ModelException(
          Location.NONE,
          "a sweep must have from 1 to " + MAX_POINTS + " points, but has " + Names.number(count),
          "");
    }
    List<Map<String, Double>> points = List.of(Map.of());
    for (Map.Entry<String, List<Double>> axis : grid.entrySet()) {
      List<Map<String, Double>> longer = new ArrayList<>();
      for (Map<String, Double> point : points) {
        for (double value : axis.getValue()) {
          Map<String, Double> settings = new LinkedHashMap<>(point);
          settings.put(axis.getKey(), value);
          longer.add(Collections.unmodifiableMap(settings));
        }
      }
      points = longer;
    }
    return points;
  }

  /** The outcome of every point, in order. */
  public List<SweepPoint> solve() {
    return whole.execute(
        () -> {
          if (options.master().isPresent() && !options.probabilities()) {
            model.warnings().forEach(whole::warn);
            RemoteSweep remote = new RemoteSweep(this, whole);
            solveWhileTimeAllows(remote::solve, whole.taskSender()::slotsNow);
          } else {
            solveWhileTimeAllows(this::solveHere, options::threads);
          }
          return List.of(outcomes);
        });
  }

  /**
   * Solves all points. Those whose simulation was cut short are solved again with the time that is
   * left, as long as that gives each much more than it had.
   */
  private void solveWhileTimeAllows(Consumer<List<Integer>> solver, IntSupplier atOnce) {
    List<Integer> open = IntStream.range(0, points.size()).boxed().toList();
    do {
      done.set(points.size() - open.size());
      solver.accept(open);
      open = open.stream().filter(index -> cutAfter[index] > 0).toList();
    } while (!open.isEmpty()
        && overhead.share(whole.secondsLeft(), open.size(), atOnce.getAsInt())
            > 1.5 * open.stream().mapToDouble(index -> cutAfter[index]).average().orElseThrow());
  }

  private void solveHere(List<Integer> indices) {
    int each = Math.max(1, options.threads() / indices.size());
    whole
        .service(Workers.class)
        .run(
            indices.size(),
            i -> solve(indices.get(i), each, indices.size() - i, options.threads()));
    // A point that ran out of memory beside others may fit alone, so it is solved again.
    List<Integer> outOfMemory =
        indices.stream()
            .filter(
                index ->
                    each < options.threads()
                        && lackedMemory(Objects.requireNonNull(outcomes[index])))
            .toList();
    for (int i = 0; i < outOfMemory.size(); i++) {
      done.decrementAndGet();
      outcomes[outOfMemory.get(i)] = null;
      solve(outOfMemory.get(i), options.threads(), outOfMemory.size() - i, 1);
    }
  }

  private static boolean lackedMemory(SweepPoint point) {
    List<String> messages =
        point instanceof SweepPoint.Failed failed
            ? List.of(String.valueOf(failed.failure().getMessage()))
            : ((SweepPoint.Solved) point).results().warnings();
    return messages.stream().anyMatch(message -> message.contains("Java may use"));
  }

  /** The net at a point, checked by the compiler of the point's run. */
  Net flatten(int index, Run run) {
    return MeasureEvaluation.netAt(model, points.get(index), run);
  }

  /**
   * Solves one point on this machine. Its share of the time follows from how many points are {@code
   * left}, and how many run {@code atOnce}.
   */
  void solve(int index, int threads, int left, int atOnce) {
    TimeShare share = new TimeShare(whole::secondsLeft, left, atOnce, overhead);
    Run run =
        whole.child(
            options.toBuilder().threads(threads).master(null).progress(this::report).build(),
            share::isUsedUp);
    try {
      Results results = run.execute(() -> new MeasureEvaluation(run, flatten(index, run)).solve());
      recordOutcome(index, new SweepPoint.Solved(settings(index), results), share.finish());
    } catch (ModelException | AnalysisException e) {
      recordOutcome(index, new SweepPoint.Failed(settings(index), e), share.finish());
    }
  }

  Map<String, Double> settings(int index) {
    return points.get(index);
  }

  /** Records a point's outcome, unless an earlier attempt got further. */
  void recordOutcome(int index, SweepPoint outcome, double secondsUntilCut) {
    SweepPoint before = outcomes[index];
    if (before == null || BY_PROGRESS.compare(outcome, before) > 0) {
      outcomes[index] = outcome;
    }
    cutAfter[index] = secondsUntilCut;
    done.incrementAndGet();
  }

  String status() {
    return done.get() + " of " + points.size() + " points done";
  }

  private void report(Supplier<String> status) {
    if (whole.isCaller()) {
      options.progress().report(() -> status() + "; " + status.get());
    }
  }
}
