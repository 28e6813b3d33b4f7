package dev.spn.solvers.solver;

import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.ChainAnalyzer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.measure.IrreducibleChains;
import dev.spn.solvers.runtime.StepContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Gives plugins the closed classes and the steady state of any chain. */
public final class ChainAnalysis implements ChainAnalyzer {
  private final Context run;

  /** Offers the service to the other modules. */
  public static final class Provider implements ServiceProvider<ChainAnalyzer> {
    @Override
    public Class<ChainAnalyzer> type() {
      return ChainAnalyzer.class;
    }

    @Override
    public ChainAnalyzer create(Context context) {
      return new ChainAnalysis(context);
    }
  }

  private ChainAnalysis(Context run) {
    this.run = run;
  }

  @Override
  public Generator generator(int size, Consumer<Generator.RateVisitor> rates) {
    if (size < 1) {
      throw new IllegalArgumentException("a chain needs at least one state, but has " + size);
    }
    return SparseGenerator.of(
        size,
        visitor ->
            rates.accept(
                (from, to, rate) -> {
                  if (Math.min(from, to) < 0
                      || Math.max(from, to) >= size
                      || (from != to && !(rate >= 0 && Double.isFinite(rate)))) {
                    throw new IllegalArgumentException(
                        "a chain of "
                            + size
                            + " states cannot have the rate "
                            + rate
                            + " from "
                            + from
                            + " to "
                            + to);
                  }
                  if (rate > 0) {
                    visitor.visit(from, to, rate);
                  }
                }));
  }

  /** The chain, copied with the checks of {@link #generator} unless it is of our making. */
  private Generator checked(Generator chain) {
    return chain instanceof SparseGenerator ? chain : generator(chain.size(), chain::forEachRate);
  }

  @Override
  public List<int[]> closedClasses(Generator chain) {
    ClassDecomposition classes = fromAnyState(chain);
    Map<Integer, IntStream.Builder> members = new LinkedHashMap<>();
    for (int state = 0; state < chain.size(); state++) {
      if (classes.classOf(state) != ClassDecomposition.TRANSIENT) {
        members.computeIfAbsent(classes.classOf(state), key -> IntStream.builder()).add(state);
      }
    }
    return members.values().stream().map(states -> states.build().toArray()).toList();
  }

  @Override
  public StationaryVector stationary(Generator chain) {
    ClassDecomposition classes = fromAnyState(chain);
    if (classes.classCount() > 1) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          "the chain has "
              + classes.classCount()
              + " closed classes, so its stationary vector is not unique",
          "solve each class apart, or ask for the steady state from an initial marking");
    }
    return solve(classes);
  }

  @Override
  public StationaryVector steadyState(Ctmc chain) {
    return solve(
        new ClassDecomposition(checked(chain.generator()), chain.states()::initialProbability));
  }

  /** A plugin's chain has no start that is known to reach every state, so all count as starts. */
  private ClassDecomposition fromAnyState(Generator chain) {
    return new ClassDecomposition(checked(chain), state -> 1.0 / chain.size());
  }

  private StationaryVector solve(ClassDecomposition classes) {
    Context context = new StepContext(run);
    double target = context.options().tolerance() / 20;
    return StationaryStep.attempt(
        null,
        solver -> IrreducibleChains.offer(classes, chain -> solver.assess(chain, context)),
        solver -> {
          StationaryVector vector = IrreducibleChains.solve(classes, solver, context);
          vector.refine(null, target);
          Refinement.ofEveryState(vector, target);
          double error = Refinement.meanRelativeError(vector);
          if (error > context.options().tolerance()) {
            context.warn(
                String.format(
                    Locale.ROOT,
                    "the stationary vector from %s has a relative error of %.0e, which is above the"
                        + " tolerance",
                    solver.name(),
                    error));
          }
          return vector;
        },
        context);
  }
}
