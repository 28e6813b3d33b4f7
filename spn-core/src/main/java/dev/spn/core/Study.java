package dev.spn.core;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.link.Differentiator;
import dev.spn.api.link.Transforms;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.Findings;
import dev.spn.api.result.Results;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.service.Journal;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import dev.spn.api.service.Simulator;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateSpace;
import dev.spn.core.discovery.PluginRegistry;
import dev.spn.core.run.MeasureEvaluation;
import dev.spn.core.run.Run;
import dev.spn.core.run.RunEnvironment;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One model under one set of options. Its state space is built when it is first needed, and then
 * serves every call. Calls from several threads take turns.
 */
public final class Study {
  private final PluginRegistry registry;
  private final Model model;
  private volatile @Nullable Net net;
  private @Nullable Net toSolve;
  private final Run run;

  private record AnalysisFindings(
      @Override String name,
      @Override List<Parameter> parameters,
      @Override Map<String, Object> facts,
      @Override List<String> warnings,
      @Override Map<String, Double> seconds)
      implements Findings {}

  Study(RunEnvironment environment, Model model, Options options) {
    this.registry = environment.registry();
    this.run = new Run(environment, options);
    this.model = run.cancellable(model);

    model.warnings().forEach(run::warn);
  }

  /** The flat net that is studied. */
  public Net net() {
    Net known = net;
    return known == null ? run.execute(this::flatNet) : known;
  }

  private synchronized Net flatNet() {
    if (net == null) {
      net = checked(model.net());
    }
    return net;
  }

  private synchronized Net netToSolve() {
    if (toSolve == null) {
      toSolve =
          MeasureEvaluation.lumped(model, run.options())
              .map(this::checked)
              .orElseGet(this::flatNet);
    }
    return toSolve;
  }

  private Net checked(Net flat) {
    run.service(NetCompiler.class).compile(flat);
    return flat;
  }

  /**
   * Computes the wanted measures; with none, each place's mean and each transition's throughput.
   */
  public Results solve() {
    return run.execute(() -> new MeasureEvaluation(run, netToSolve()).solve());
  }

  /** The derivative and the elasticity of each measure by each parameter that has them. */
  public Sensitivities sensitivities() {
    return run.execute(
        () -> {
          run.options().solver().ifPresent(name -> registry.require(Solver.class, "solver", name));
          Net solved = netToSolve();
          MeasureEvaluation.warnOfAssumedTiming(solved, run::warn);
          Map<String, String> skipped = new LinkedHashMap<>();
          Differentiator differentiator = run.service(Differentiator.class);
          List<Sensitivity> ranked =
              run.service(Journal.class)
                  .timed(
                      "solve",
                      () ->
                          differentiator.differentiate(
                              model, solved, MeasureEvaluation.measures(solved), skipped::put));
          MeasureEvaluation.warnOfBehaviour(run, solved, ranked);
          return new Sensitivities(solved, ranked, skipped, run.warnings(), run.seconds());
        });
  }

  /**
   * R*(s), the Laplace transform of the reliability, for a real s of at least 0.
   *
   * @param measure a wanted measure with just one query, whose {@code up} is meant
   * @throws IllegalArgumentException if there is no such measure, or s is out of range
   */
  public Estimate reliabilityTransform(String measure, double s) {
    if (!(s >= 0 && Double.isFinite(s))) {
      throw new IllegalArgumentException("s must be finite and not negative, but is " + s);
    }
    Query query =
        run.execute(this::netToSolve).measures().stream()
            .filter(wanted -> wanted.name().equals(measure) && wanted.queries().size() == 1)
            .map(wanted -> wanted.queries().get(0))
            .filter(only -> only.kind().watchesFailures())
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "no measure such as reliability(up, t) or mttf(up) is named "
                            + Names.quote(measure)));
    return run.execute(() -> run.service(Transforms.class).reliability(netToSolve(), query, s));
  }

  /** Runs the analysis plugin of this name, such as {@code states}. */
  public Findings analyse(String name) {
    return run.execute(
        () -> {
          Analysis analysis = registry.require(Analysis.class, "analysis", name);
          Map<String, Object> facts = analysis.analyse(model, this::flatNet, run);
          return new AnalysisFindings(
              model.name(),
              parameters(),
              Collections.unmodifiableMap(facts),
              run.warnings(),
              run.seconds());
        });
  }

  private synchronized List<Parameter> parameters() {
    return net == null ? model.boundParameters() : net.parameters();
  }

  /**
   * A new sample path at time 0, to be advanced step by step. Every path of a study starts from the
   * same seed.
   */
  public Simulation simulation() {
    return run.keepingWarnings(
        () -> run.service(Simulator.class).start(net(), MeasureEvaluation.measures(net())));
  }

  /** The reachability graph. */
  public StateSpace stateSpace() {
    return run.execute(
        () ->
            run.service(StateSpaceBuilder.class)
                .explore(model.untimedNet(run::warn).orElseGet(this::flatNet)));
  }

  /** The Markov chain, with its generator. */
  public Ctmc ctmc() {
    return run.execute(() -> run.service(StateSpaceBuilder.class).ctmc(flatNet()));
  }
}
