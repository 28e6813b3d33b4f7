package dev.spn.sim.estimator;

import dev.spn.api.net.Net;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TieBreaking;
import dev.spn.sim.hybrid.OdeSystem;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.reachability.BoundedReachability;
import dev.spn.sim.statistics.ConfidenceIntervals;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the estimators of one simulation share: the net, the options, the threads and the clock. */
public final class SimulationContext {
  /** The name of the solver for rare events. */
  public static final String RARE_EVENT_SOLVER = "rare-event";

  public final CompiledNet compiled;
  public final Net net;
  public final Options options;
  public final GeneratorKind generator;
  public final ConfidenceIntervals intervals;
  public final TimeLimit timeLimit;
  public final BlockExecutor executor;

  /** The relative error that integrating the net's differential equations may leave; else 0. */
  public final double integrationError;

  private final List<SampleLog> sampleLogs = new ArrayList<>();

  private final Context services;
  private final boolean isVariant;
  private final List<SimulationContext> variants = new ArrayList<>();
  private TieBreaking ties = TieBreaking.ranked();
  private @Nullable BoundedReachability reachability;

  /** Compiles the net, and starts the clock of the time limit. */
  public SimulationContext(Net net, Context services) {
    this(
        net,
        services,
        services.options(),
        new TimeLimit(services.options(), services.service(Cancellation.class), System.nanoTime()),
        false);
  }

  private SimulationContext(
      Net net, Context services, Options options, TimeLimit timeLimit, boolean isVariant) {
    this.net = net;
    this.services = services;
    this.options = options;
    this.timeLimit = timeLimit;
    this.isVariant = isVariant;
    compiled = services.service(NetCompiler.class).compile(net);
    generator = GeneratorKind.of(options);
    integrationError =
        net.variables().stream().anyMatch(variable -> variable.equation().isPresent())
            ? 100 * OdeSystem.DEFAULT_TOLERANCE
            : 0;
    intervals = new ConfidenceIntervals(options.confidence(), integrationError);
    executor = new BlockExecutor(net, services, timeLimit, isVariant);
  }

  /**
   * A context for the same net with another order of simultaneous firings, under the same deadline.
   * It never uses a cluster, and its time is also up once a block grows very long, because under
   * that order a path may never end.
   */
  public SimulationContext variant(TieBreaking order) {
    Options.Builder fewer = options.toBuilder();
    options.replications().ifPresent(all -> fewer.replications(Math.min(all, 256 + all / 8)));
    SimulationContext variant =
        new SimulationContext(net, services, fewer.build(), timeLimit.fork(), true);
    variant.ties = order;
    variant.reachability = reachability();
    variants.add(variant);
    return variant;
  }

  /** All the firings that were simulated, those of its variants too. */
  public long firings() {
    return executor.firings() + variants.stream().mapToLong(SimulationContext::firings).sum();
  }

  /** Whether it is a {@link #variant}, whose results only serve a comparison. */
  public boolean isVariant() {
    return isVariant;
  }

  /** Sets how the paths of later calls of {@link #pathFactory} order simultaneous firings. */
  public void setTieBreaking(TieBreaking ties) {
    this.ties = ties;
  }

  /** A factory of paths that observe the outputs of these problems. */
  public SamplePathFactory pathFactory(List<? extends EstimationProblem> problems) {
    return new SamplePathFactory(FiringTables.of(compiled, List.copyOf(problems), ties), generator);
  }

  /** The first markings that can be reached from the initial one, explored on first use. */
  public BoundedReachability reachability() {
    if (reachability == null) {
      reachability = new BoundedReachability(compiled, net.initialMarking());
    }
    return reachability;
  }

  /** Adds a warning to the results. */
  public void warn(String warning) {
    services.warn(warning);
  }

  /**
   * The end of a message about too few events: it names the rare-event solver, unless that runs.
   */
  public String adviceOnRarity() {
    return options.solver().equals(Optional.of(RARE_EVENT_SOLVER))
        ? ""
        : "; for a rare event, try `solve --solver " + RARE_EVENT_SOLVER + "`";
  }

  /** Reports a marking that the net visits in the long run, for the checks of the model. */
  public void reportRecurrent(int[] marking) {
    services.service(Journal.class).recurrent(marking);
  }

  /** Whether the values of each replication are wanted. */
  public boolean logsSamples() {
    return options.samples().isPresent() && !isVariant();
  }

  /** Starts a log of those values, with these columns. */
  public SampleLog newSampleLog(List<String> columns) {
    sampleLogs.add(new SampleLog(columns));
    return sampleLogs.get(sampleLogs.size() - 1);
  }

  /** Does the estimation, hands the logs to the listener if it succeeds, and frees them. */
  public <T> T withSampleLogs(Supplier<T> estimation) {
    try {
      T result = estimation.get();
      options.samples().ifPresent(listener -> SampleLog.replay(sampleLogs, listener));
      return result;
    } finally {
      sampleLogs.forEach(SampleLog::close);
    }
  }
}
