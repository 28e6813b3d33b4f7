package dev.spn.core.run;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.service.Workers;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Solves a model at each point of a grid. The threads take a point each, and share the state spaces
 * that points have in common. Each point has the digits that it would have alone.
 */
public final class Sweep {
  private static final int MOST_POINTS = 1_000_000;

  private final Model model;
  private final Options options;
  private final List<Map<String, Double>> points;
  private final Run whole;
  private final AtomicInteger done = new AtomicInteger();

  /** The first parameter of the grid varies slowest. */
  public Sweep(Setup setup, Model model, Map<String, List<Double>> grid, Options options) {

    this.model = model;
    this.options = options;
    grid.keySet().forEach(name -> model.with(name, 0));
    options.solver().ifPresent(name -> setup.catalogue().require(Solver.class, "solver", name));
    this.points = points(grid);
    this.whole = new Run(setup, options);
  }

  private static List<Map<String, Double>> points(Map<String, List<Double>> grid) {
    double count = 1;
    for (List<Double> values : grid.values()) {
      count *= values.size();
    }
    if (count == 0 || count > MOST_POINTS) {
      throw new ModelException(
          Location.NONE,
          "a sweep must have from 1 to " + MOST_POINTS + " points, but has " + Names.number(count),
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
            return new RemoteSweep(this, whole, points).solve();
          }
          SweepPoint[] outcomes = new SweepPoint[points.size()];
          int each = Math.max(1, options.threads() / points.size());
          whole
              .service(Workers.class)
              .run(outcomes.length, i -> outcomes[i] = solve(points.get(i), each));
          // Beside other points, one may have lacked only the memory that they took.
          for (int i = 0; i < outcomes.length && each < options.threads(); i++) {
            if (lackedMemory(outcomes[i])) {
              done.decrementAndGet();
              outcomes[i] = solve(points.get(i), options.threads());
            }
          }
          return List.of(outcomes);
        });
  }

  private static boolean lackedMemory(SweepPoint point) {
    List<String> messages =
        point instanceof SweepPoint.Failed failed
            ? List.of(String.valueOf(failed.failure().getMessage()))
            : ((SweepPoint.Solved) point).results().warnings();
    return messages.stream().anyMatch(message -> message.contains("Java may use"));
  }

  /** The net at a point, checked by the compiler of the point's run. */
  Net flatten(Map<String, Double> settings, Run run) {
    model.warnings().forEach(run::warn);
    run.service(Cancellation.class).check();
    Model set = model;
    for (Map.Entry<String, Double> setting : settings.entrySet()) {
      set = set.with(setting.getKey(), setting.getValue());
    }
    Net net = Solving.lumped(set, options).orElseGet(set::net);
    run.service(NetCompiler.class).compile(net);
    return net;
  }

  SweepPoint solve(Map<String, Double> settings, int threads) {
    Run run =
        whole.child(
            options.toBuilder().threads(threads).master(null).progress(this::report).build());
    try {
      return new SweepPoint.Solved(
          settings, run.execute(() -> new Solving(run, flatten(settings, run)).solve()));
    } catch (ModelException | AnalysisException e) {
      return new SweepPoint.Failed(settings, e);
    } finally {
      done.incrementAndGet();
    }
  }

  private void report(Supplier<String> status) {
    if (whole.isCaller()) {
      options
          .progress()
          .report(() -> done.get() + " of " + points.size() + " points done; " + status.get());
    }
  }
}
