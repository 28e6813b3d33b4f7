package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.measure.TransientQueries;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.solver.TransientSolver;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;

/**
 * Derivatives of transient queries, by central differences along the tangent of the chain, with
 * Richardson extrapolation. Each parameter takes six solutions, for all queries and times at once.
 */
final class TransientDerivatives {
  /** The largest relative change of a rate in the shortest step. */
  private static final double STEP = 1e-3;

  private static final double AIM = 1e-14;

  private final TransientSolver solver;
  private final Context context;
  private final Map<Query, List<Estimate>> values = new HashMap<>();
  private final List<Shifted> variants = new ArrayList<>();

  /** A value that has decayed to e^-x changes x times as fast as the rates do. */
  private double deepestDecay;

  /** Measured from its greatest reward, a value such as 1 - 1e-12 has digits left to differ in. */
  private record Shifted(Query query, double offset) {}

  TransientDerivatives(TransientSolver solver, Ctmc ctmc, List<Query> queries, Context context) {
    this.solver = solver;
    this.context = context;
    TransientQueries pass = new TransientQueries(ctmc, context.service(RunCache.class));
    List<TransientQueries.Wanted> wanted =
        queries.stream().map(query -> pass.add(query, 0)).toList();
    pass.solve(solver, context.options().tolerance() / 20, context);
    for (int i = 0; i < queries.size(); i++) {
      Query query = queries.get(i);
      values.put(query, wanted.get(i).estimates());
      double[] reward = query.kind().watchesFailures() ? new double[] {0, 1} : pass.reward(query);
      DoubleStream.of(Vectors.least(reward), Vectors.most(reward))
          .distinct()
          .forEach(offset -> variants.add(new Shifted(query, offset)));
      for (Estimate value : values(query)) {
        double share =
            Math.abs(value.value()) / Math.max(Vectors.most(reward), -Vectors.least(reward));
        deepestDecay =
            share > TransientProblem.UNDERFLOW
                ? Math.max(deepestDecay, -Math.log(share))
                : deepestDecay;
      }
    }
  }

  List<Estimate> values(Query query) {
    return Objects.requireNonNull(values.get(query));
  }

  /** The derivative of each query at each of its times. */
  Map<Query, List<Estimate>> derivatives(ChainDerivative tangent, double parameter) {
    double steepest = tangent.steepest() * Math.max(1, deepestDecay / 10);
    double step = steepest > 0 ? STEP / steepest : parameter == 0 ? 1 : Math.abs(parameter);
    List<List<List<Estimate>>> solutions = new ArrayList<>();
    for (int multiple : new int[] {1, -1, 2, -2, 4, -4}) {
      TransientQueries pass = new TransientQueries(tangent.moved(multiple * step), new RunCache());
      List<TransientQueries.Wanted> wanted =
          variants.stream().map(variant -> pass.add(variant.query(), variant.offset())).toList();
      pass.solve(solver, AIM, context);
      solutions.add(wanted.stream().map(TransientQueries.Wanted::estimates).toList());
    }
    Map<Query, List<Estimate>> best = new HashMap<>();
    for (int i = 0; i < variants.size(); i++) {
      int variant = i;
      Query query = variants.get(i).query();
      List<Estimate> slopes = best.computeIfAbsent(query, key -> new ArrayList<>());
      for (int point = 0; point < query.times().size(); point++) {
        int at = point;
        Estimate slope =
            extrapolate(solutions.stream().map(all -> all.get(variant).get(at)).toList(), step);
        if (point == slopes.size()) {
          slopes.add(slope);
        } else if (slope.error() < slopes.get(point).error()) {
          slopes.set(point, slope);
        }
      }
    }
    return best;
  }

  /** From the values at plus and minus one, two and four steps. */
  private static Estimate extrapolate(List<Estimate> values, double step) {
    double[] slopes = new double[3];
    double noise = 0;
    for (int i = 0; i < slopes.length; i++) {
      double width = Math.scalb(step, i + 1);
      slopes[i] = (values.get(2 * i).value() - values.get(2 * i + 1).value()) / width;
      noise += (values.get(2 * i).error() + values.get(2 * i + 1).error()) / width;
    }
    double fine = slopes[0] + (slopes[0] - slopes[1]) / 3;
    double rough = slopes[1] + (slopes[1] - slopes[2]) / 3;
    double correction = (fine - rough) / 15;
    return Estimate.within(
        fine + correction, 2 * Math.abs(correction) + 1.5 * noise, Accuracy.ESTIMATED);
  }
}
