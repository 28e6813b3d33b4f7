package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.measure.ChainProblem;
import dev.spn.solvers.measure.TransientMethod;
import dev.spn.solvers.measure.TransientQueries;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.runtime.StepContext;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * Derivatives of transient queries, by central differences along the derivative of the chain, with
 * Richardson extrapolation. Each parameter takes six solutions, for all queries and times at once.
 */
final class TransientDerivatives implements DerivativeMethod {
  private static final double TARGET = 1e-14;

  private final TransientMethod method;
  private final Context context;
  private final Map<Query, List<Estimate>> values = new HashMap<>();
  private final List<Shifted> variants = new ArrayList<>();

  /** A value that has decayed to e^-x changes x times as fast as the rates do. */
  private double deepestDecay;

  /**
   * A problem whose reward is measured from its least or its greatest value. A result such as 1 -
   * 1e-12 would else have no digits left to differ in.
   */
  private record Shifted(ChainProblem.Transient problem, double offset) {}

  TransientDerivatives(
      TransientMethod method, Ctmc ctmc, List<ChainProblem.Transient> problems, Context context) {
    this.method = method;
    this.context = context;
    TransientQueries pass = new TransientQueries(ctmc, context.service(RunCache.class));
    List<TransientQueries.Request> requests =
        problems.stream().map(problem -> pass.add(problem, 0)).toList();
    pass.solve(method, context.options().tolerance() / 20, context);
    for (int i = 0; i < problems.size(); i++) {
      ChainProblem.Transient problem = problems.get(i);
      Query query = problem.query();
      values.put(query, requests.get(i).estimates());
      double[] reward = problem.match(mean -> pass.reward(query), passage -> new double[] {0, 1});
      DoubleStream.of(Vectors.least(reward), Vectors.most(reward))
          .distinct()
          .forEach(offset -> variants.add(new Shifted(problem, offset)));
      for (Estimate value : requests.get(i).estimates()) {
        double share =
            Math.abs(value.value()) / Math.max(Vectors.most(reward), -Vectors.least(reward));
        deepestDecay =
            share > TransientProblem.UNDERFLOW
                ? Math.max(deepestDecay, -Math.log(share))
                : deepestDecay;
      }
    }
  }

  @Override
  public Map<Query, List<Estimate>> values() {
    return values;
  }

  @Override
  public Map<Query, List<Estimate>> derivatives(ChainDerivative change, double parameter) {
    double steepest = change.maxLogDerivative() * Math.max(1, deepestDecay / 10);
    double step = RichardsonExtrapolation.step(steepest, parameter);
    List<List<List<Estimate>>> solutions = new ArrayList<>();
    for (int multiple : RichardsonExtrapolation.MULTIPLES) {
      TransientQueries pass =
          new TransientQueries(change.perturbed(multiple * step), new RunCache());
      List<TransientQueries.Request> requests =
          variants.stream().map(variant -> pass.add(variant.problem(), variant.offset())).toList();
      pass.solve(method, TARGET, new StepContext(context));
      solutions.add(requests.stream().map(TransientQueries.Request::estimates).toList());
    }
    Map<Query, List<Estimate>> best = new HashMap<>();
    for (int i = 0; i < variants.size(); i++) {
      int variant = i;
      Query query = variants.get(i).problem().query();
      List<Estimate> slopes = best.computeIfAbsent(query, key -> new ArrayList<>());
      for (int point = 0; point < query.times().size(); point++) {
        int at = point;
        Estimate slope =
            RichardsonExtrapolation.derivative(
                solutions.stream().map(all -> all.get(variant).get(at)).toList(), step);
        if (point == slopes.size()) {
          slopes.add(slope);
        } else if (slope.error() < slopes.get(point).error()) {
          slopes.set(point, slope);
        }
      }
    }
    return best;
  }
}
