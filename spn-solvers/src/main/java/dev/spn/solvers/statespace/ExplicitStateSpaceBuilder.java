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

/**
 * The default {@link StateSpaceBuilder}, which lists every tangible marking. It keeps what it has
 * built for each net, so that the solvers of a run share one state space.
 */
public final class ExplicitStateSpaceBuilder implements StateSpaceBuilder {
  private final Context context;

  /** Shared with all forks, which alone use it: a single run has no second net to gain from it. */
  private final StateSpaceCache cache;

  private final boolean isFork;
  private final Map<Net, ExploredSpace> spaces = new HashMap<>();
  private final Map<Net, Ctmc> chains = new HashMap<>();

  /** Failures are kept too, so that each solver does not repeat a hopeless search. */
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

  private ExplicitStateSpaceBuilder(Context context, StateSpaceCache cache, boolean isFork) {
    this.context = context;
    this.cache = cache;
    this.isFork = isFork;
  }

  @Override
  public StateSpaceBuilder fork(Context run) {
    return new ExplicitStateSpaceBuilder(run, cache, true);
  }

  @Override
  public synchronized StateCounts count(Net net) {
    return run(newSearch(net, BreadthFirstSearch.Purpose.COUNTS)).counts();
  }

  @Override
  public synchronized StateSpace explore(Net net) {
    return spaces.computeIfAbsent(
        net, key -> run(newSearch(net, BreadthFirstSearch.Purpose.MARKINGS)));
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
        isFork ? cache.chain(compiled, () -> exploreChain(net), context) : exploreChain(net);
    spaces.put(net, chain.states());
    return chain;
  }

  private ExploredCtmc exploreChain(Net net) {
    BreadthFirstSearch search = newSearch(net, BreadthFirstSearch.Purpose.GENERATOR);
    ExploredSpace space = run(search);
    Optional<GeneratorRows> rows = search.rows();
    Cancellation cancellation = context.service(Cancellation.class);
    Workers workers = context.service(Workers.class);
    context.service(Progress.class).report(() -> "building the generator");
    if (rows.isPresent()) {
      space.table().dropIndex();
    }
    Generator generator =
        context
            .service(Journal.class)
            .timed(
                "explore",
                () ->
                    rows.isPresent()
                        ? rows.get().toGenerator(workers, cancellation)
                        : onTheFlyGenerator(space, workers, cancellation));
    return new ExploredCtmc(space, generator, cancellation);
  }

  private Generator onTheFlyGenerator(
      ExploredSpace space, Workers workers, Cancellation cancellation) {
    String advice = MemoryEstimate.advice(MemoryEstimate.toStore(space));
    OnTheFlyGenerator onTheFly =
        new OnTheFlyGenerator(space.packedNet(), space.table(), advice, workers, cancellation);
    Generator generator =
        onTheFly.generator(
            () -> Memory.hasRoomFor(MemoryEstimate.AMPLE_VECTOR_BYTES * space.size()));
    if (onTheFly.recomputedShare() > 0) {
      context.warn(
          String.format(
              Locale.ROOT,
              "the generator does not fit in the memory, so %.0f%% of it is recomputed whenever it"
                  + " is read, which is slower; %s",
              Math.ceil(100 * onTheFly.recomputedShare()),
              advice));
    }
    return generator;
  }

  private BreadthFirstSearch newSearch(Net net, BreadthFirstSearch.Purpose purpose) {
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

  private ExploredSpace run(BreadthFirstSearch search) {
    Journal journal = context.service(Journal.class);
    ExploredSpace space = journal.timed("explore", search::explore);
    journal.explored(space.counts());
    return space;
  }
}
