package dev.spn.solvers.statespace;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Progress;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.explicit.BreadthFirstSearch;
import dev.spn.solvers.statespace.explicit.ExploredCtmc;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import dev.spn.solvers.statespace.explicit.MemoryEstimate;
import dev.spn.solvers.statespace.generator.GeneratorRows;
import dev.spn.solvers.statespace.generator.OnTheFlyGenerator;
import dev.spn.solvers.statespace.parametric.StateSpaceCache;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The state-space service of one run. It remembers what it built, so that solvers share it. */
public final class ExplicitStateSpaceBuilder implements StateSpaceBuilder {
  private final Context context;
  private final StateSpaceCache shared;
  private final boolean isFork;
  private final Map<Net, ExploredSpace> spaces = new HashMap<>();
  private final Map<Net, Ctmc> chains = new HashMap<>();
  private final Map<Net, AnalysisException> tooLarge = new HashMap<>();

  /** Offers the service to the other modules. */
  public static final class Provider implements ServiceProvider<StateSpaceBuilder> {
    @Override
    public Class<StateSpaceBuilder> type() {
      return StateSpaceBuilder.class;
    }

    @Override
    public StateSpaceBuilder create(Context context) {
      return new ExplicitStateSpaceBuilder(context, new StateSpaceCache(), false);
    }
  }

  private ExplicitStateSpaceBuilder(Context context, StateSpaceCache shared, boolean isFork) {
    this.context = context;
    this.shared = shared;
    this.isFork = isFork;
  }

  @Override
  public StateSpaceBuilder fork(Context run) {
    return new ExplicitStateSpaceBuilder(run, shared, true);
  }

  @Override
  public synchronized StateCounts count(Net net) {
    return search(explorer(net, BreadthFirstSearch.Purpose.COUNTS)).counts();
  }

  @Override
  public synchronized StateSpace explore(Net net) {
    return spaces.computeIfAbsent(
        net, key -> search(explorer(net, BreadthFirstSearch.Purpose.MARKINGS)));
  }

  @Override
  public synchronized Ctmc ctmc(Net net) {
    AnalysisException known = tooLarge.get(net);
    if (known != null) {
      throw known;
    }
    try {
      return chains.computeIfAbsent(net, this::buildChain);
    } catch (AnalysisException e) {
      if (e.reason() == AnalysisException.Reason.TOO_LARGE) {
        tooLarge.put(net, e);
      }
      throw e;
    }
  }

  private Ctmc buildChain(Net net) {
    CompiledNet compiled = context.service(NetCompiler.class).compile(net);
    Optional<String> why = compiled.whyNotMarkovian();
    if (why.isPresent()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "the net has no Markov chain: " + why.get(),
          "this needs exponential delays and no variables; `solve`, `simulate` and `sweep` take"
              + " such a net");
    }
    ExploredCtmc chain =
        isFork ? shared.chain(compiled, () -> exploreChain(net), context) : exploreChain(net);
    spaces.put(net, chain.states());
    return chain;
  }

  private ExploredCtmc exploreChain(Net net) {
    BreadthFirstSearch explorer = explorer(net, BreadthFirstSearch.Purpose.GENERATOR);
    ExploredSpace space = search(explorer);
    Optional<GeneratorRows> log = explorer.log();
    Cancellation cancellation = context.service(Cancellation.class);
    Workers workers = context.service(Workers.class);
    context.service(Progress.class).report(() -> "building the generator");
    if (log.isPresent()) {
      space.table.dropIndex();
    }
    Generator generator =
        context
            .service(Journal.class)
            .timed(
                "explore",
                () ->
                    log.isPresent()
                        ? log.get().toGenerator(workers, cancellation)
                        : recompute(space, new OnTheFlyGenerator(space, workers, cancellation)));
    return new ExploredCtmc(space, generator, cancellation);
  }

  private Generator recompute(ExploredSpace space, OnTheFlyGenerator recomputation) {
    Generator generator =
        recomputation.generator(
            () -> Memory.hasRoomFor(MemoryEstimate.AMPLE_VECTORS * space.size()));
    if (recomputation.recomputedShare() > 0) {
      context.warn(
          String.format(
              Locale.ROOT,
              "the generator does not fit in the memory, so %.0f%% of it is recomputed whenever it"
                  + " is read, which is slower; %s",
              Math.ceil(100 * recomputation.recomputedShare()),
              MemoryEstimate.advice(MemoryEstimate.toStore(space))));
    }
    return generator;
  }

  private BreadthFirstSearch explorer(Net net, BreadthFirstSearch.Purpose purpose) {
    CompiledNet compiled = context.service(NetCompiler.class).compile(net);
    for (Transition transition : net.transitions()) {
      for (Expression expression : transition.expressions()) {
        if (expression.readsTime()) {
          throw new AnalysisException(
              AnalysisException.Reason.UNSUPPORTED,
              transition
                  + " depends on "
                  + (expression.variables().isEmpty()
                      ? "the time"
                      : "the continuous variable " + expression.variables().get(0))
                  + ", so the markings alone do not say what can fire",
              "simulate the net, or model that with places and timed transitions");
        }
      }
    }
    return new BreadthFirstSearch(compiled, context, purpose);
  }

  private ExploredSpace search(BreadthFirstSearch explorer) {
    Journal journal = context.service(Journal.class);
    ExploredSpace space = journal.timed("explore", explorer::explore);
    journal.explored(space.counts());
    return space;
  }
}
