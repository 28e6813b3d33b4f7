package dev.spn.solvers.steady;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.solvers.stationary.DirectStationary;
import dev.spn.solvers.stationary.IterativeStationary;
import java.util.List;
import java.util.Map;

/** Long-run measures of Markovian nets by sparse iteration. It suits large chains. */
public final class IterativeSolver implements Solver {
  private static final String MAX_ITERATIONS = "max-iterations";
  private static final long DEFAULT_ITERATIONS = 20_000;

  /** A typical run, in the vectorized operations that elimination is measured in. */
  private static final double OPERATIONS_AN_ENTRY = 1000;

  /** Below this, elimination takes a few milliseconds, and is the more accurate. */
  private static final double LEAST_COST = 2e7;

  /**
   * An iteration for each of many small classes would be mostly overhead, so those are eliminated.
   */
  private static final int MANY_CLASSES = 16;

  private static final int SMALL_CLASS = 200;

  @Override
  public String name() {
    return "iterative";
  }

  @Override
  public String description() {
    return "steady and throughput of Markovian nets, by Gauss-Seidel and aggregation; for large"
        + " chains";
  }

  @Override
  public Map<String, String> options() {
    return Map.of(
        MAX_ITERATIONS, "sweeps and cycles before it gives up (" + DEFAULT_ITERATIONS + ")");
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    mostIterations(context);
    return LongRun.assess(
        net,
        measure,
        context,
        parts -> LEAST_COST + OPERATIONS_AN_ENTRY * parts.ctmc.generator().entries());
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    long most = mostIterations(context);
    boolean manyClasses =
        context.service(Decompositions.class).of(net).classes.size() > MANY_CLASSES;
    return new LongRun(
            net,
            context,
            chain ->
                manyClasses && chain.size() < SMALL_CLASS
                    ? new DirectStationary(chain, context)
                    : new IterativeStationary(chain, context, most))
        .solve(measures);
  }

  private static long mostIterations(Context context) {
    String text = context.options().pluginOptions().get(MAX_ITERATIONS);
    if (text != null && !text.matches("[1-9]\\d{0,17}")) {
      throw new ModelException(
          Location.NONE,
          MAX_ITERATIONS + " must be a whole number of at least 1, but is " + Names.quote(text),
          "");
    }
    return text == null ? DEFAULT_ITERATIONS : Long.parseLong(text);
  }
}
