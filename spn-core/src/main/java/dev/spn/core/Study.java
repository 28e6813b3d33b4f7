package dev.spn.core;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.result.Findings;
import dev.spn.api.result.Results;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateSpace;
import dev.spn.core.run.Catalogue;
import dev.spn.core.run.Run;
import dev.spn.core.run.Solving;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * One model under one set of options. Its state space is built when it is first needed, and then
 * serves every call. Calls from several threads take turns.
 */
public final class Study {
  private final Catalogue catalogue;
  private final Model model;
  private final Net net;
  private final Run run;

  private record Found(
      @Override Net net,
      @Override Map<String, Object> facts,
      @Override List<String> warnings,
      @Override Map<String, Double> seconds)
      implements Findings {}

  Study(Catalogue catalogue, Model model, Options options) {
    this.catalogue = catalogue;
    this.model = model;
    this.run = new Run(catalogue, options);
    this.net = model.net();
    model.warnings().forEach(run::warn);
    run.service(NetCompiler.class).compile(net);
  }

  /** The flat net that is studied. */
  public Net net() {
    return net;
  }

  /**
   * Computes the wanted measures; with none, each place's mean and each transition's throughput.
   */
  public Results solve() {
    return run.execute(() -> new Solving(catalogue, run, net).solve());
  }

  /** Runs the analysis plugin of this name, such as {@code states}. */
  public Findings analyse(String name) {
    Analysis analysis = catalogue.require(Analysis.class, "analysis", name);
    return run.execute(
        () -> {
          Map<String, Object> facts = analysis.analyse(model, net, run);
          return new Found(net, Collections.unmodifiableMap(facts), run.warnings(), run.seconds());
        });
  }

  /** The reachability graph. */
  public StateSpace stateSpace() {
    return run.execute(() -> run.service(StateSpaceBuilder.class).explore(net));
  }

  /** The Markov chain, with its generator. */
  public Ctmc ctmc() {
    return run.execute(() -> run.service(StateSpaceBuilder.class).ctmc(net));
  }
}
