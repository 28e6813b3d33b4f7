package dev.spn.solvers.measure;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.solver.TransientSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers queries into as few passes as there can be: one over the whole chain, and one for each
 * {@code up} of a reliability. What is known with no pass, such as any value at time 0, needs none.
 */
public final class TransientQueries {
  private static final int NONE = -1;

  private final Ctmc ctmc;
  private final RunCache memo;
  private final Map<Generator, Pass> passes = new LinkedHashMap<>();
  private OptionalDouble distributionTime = OptionalDouble.empty();

  private static final class Pass {
    final Generator chain;
    final double[] initial;
    final boolean survival;
    final List<TransientReward> courses = new ArrayList<>();
    @Nullable TransientSolution outcome;

    Pass(Generator chain, double[] initial, boolean survival) {
      this.chain = chain;
      this.initial = initial;
      this.survival = survival;
    }
  }

  /** For one chain. */
  public TransientQueries(Ctmc ctmc, RunCache memo) {
    this.ctmc = ctmc;
    this.memo = memo;
  }

  /** The times of a query that are above 0, once each, in rising order. */
  public static double[] positiveTimes(Query query) {
    double[] times = query.times().stream().mapToDouble(time -> time).toArray();
    Arrays.sort(times);
    int count = 0;
    for (double time : times) {
      if (time > (count == 0 ? 0 : times[count - 1])) {
        times[count++] = time;
      }
    }
    return Arrays.copyOf(times, count);
  }

  /** Asks for a query, with a constant taken from its reward. For a reliability, that is 0 or 1. */
  public Wanted add(Query query, double offset) {
    if (!query.kind().watchesFailures()) {
      return new Wanted(query, whole(), reward(query), offset);
    }
    AbsorbingChain survival = AbsorbingChain.of(ctmc, query, memo);
    Pass pass =
        passes.computeIfAbsent(
            survival.chain(), chain -> new Pass(chain, survival.initial(), true));
    double[] reward = new double[pass.initial.length];
    boolean wantsUp = query.kind() == Query.Kind.RELIABILITY;
    Arrays.fill(reward, wantsUp ? 1 : 0);
    if (survival.canFail() || pass.initial[AbsorbingChain.FAILED] > 0) {
      reward[AbsorbingChain.FAILED] = wantsUp ? 0 : 1;
    }
    return new Wanted(query, pass, reward, offset);
  }

  /** The reward of each state for a query that is no reliability. */
  public double[] reward(Query query) {
    Memory.require(
        24.0 * ctmc.states().size(), "the rewards of " + query, AnalysisException.Reason.TOO_LARGE);
    Ctmc.Rewards reader = ctmc.rewards(List.of(query));
    double[] reward = new double[ctmc.states().size()];
    double[] value = new double[1];
    for (int state = 0; state < reward.length; state++) {
      reader.read(state, value);
      reward[state] = value[0];
    }
    return reward;
  }

  public void addDistribution(double time) {
    whole();
    distributionTime = OptionalDouble.of(time);
  }

  private Pass whole() {
    return passes.computeIfAbsent(
        ctmc.generator(),
        chain ->
            new Pass(
                chain,
                IntStream.range(0, chain.size())
                    .mapToDouble(ctmc.states()::initialProbability)
                    .toArray(),
                false));
  }

  /** Solves all that was asked for. */
  public void solve(TransientSolver solver, double aim, Context context) {
    for (Pass pass : passes.values()) {
      boolean withDistribution = !pass.survival && distributionTime.orElse(0) > 0;
      if (withDistribution || !pass.courses.isEmpty()) {
        OptionalDouble time = withDistribution ? distributionTime : OptionalDouble.empty();
        pass.outcome =
            solver.evolve(
                new TransientProblem(pass.chain, pass.initial, pass.courses, time, pass.survival),
                aim,
                context);
      }
    }
  }

  public Optional<StateProbabilities> distribution() {
    if (distributionTime.isEmpty()) {
      return Optional.empty();
    }
    double[] initial = whole().initial;
    return Optional.of(
        distributionTime.getAsDouble() > 0
            ? distribution(Objects.requireNonNull(whole().outcome))
            : new StateDistribution(
                ctmc,
                state -> initial[state],
                state -> rounding(initial[state]),
                Accuracy.BOUNDED));
  }

  private StateDistribution distribution(TransientSolution solution) {
    double[] probabilities = solution.distribution();
    return new StateDistribution(
        ctmc,
        state -> probabilities[state],
        state -> solution.relativeError() * probabilities[state] + solution.absoluteError(),
        solution.accuracy());
  }

  /** For chances that come from the vanishing markings at the start. */
  private static double rounding(double size) {
    return size == Math.rint(size) ? 0 : 32 * Math.ulp(size);
  }

  /** One query, as the difference of two rewards that are never negative. */
  public final class Wanted {
    private final Query query;
    private final Pass pass;
    private final double[] times;
    private final double least;
    private final double most;
    private final Estimate atStart;
    private final int gains;
    private final int losses;

    private Wanted(Query query, Pass pass, double[] reward, double offset) {
      this.query = query;
      this.pass = pass;
      times = positiveTimes(query);
      Arrays.setAll(reward, state -> reward[state] - offset);
      least = Vectors.least(reward);
      most = Vectors.most(reward);
      double size = 0;
      for (int state = 0; state < reward.length; state++) {
        size += pass.initial[state] == 1 ? 0 : pass.initial[state] * Math.abs(reward[state]);
      }
      atStart =
          Estimate.within(
              Vectors.dot(pass.initial, reward), 64 * Vectors.ROUNDING * size, Accuracy.BOUNDED);
      gains = most > 0 ? course(reward, 1) : NONE;
      losses = least < 0 ? course(reward, -1) : NONE;
    }

    private int course(double[] reward, int sign) {
      if (least == most || times.length == 0) {
        return NONE;
      }
      double[] part =
          sign > 0 && least >= 0
              ? reward
              : Arrays.stream(reward).map(r -> Math.max(0, sign * r)).toArray();
      pass.courses.add(new TransientReward(part, isIntegral(), times));
      return pass.courses.size() - 1;
    }

    private boolean isIntegral() {
      return query.kind() != Query.Kind.AT && !query.kind().watchesFailures();
    }

    public boolean hasBothSigns() {
      return gains != NONE && losses != NONE;
    }

    /** Its estimate at each of its times, once it is solved. */
    public List<Estimate> estimates() {
      double before =
          query.kind() == Query.Kind.FIRINGS
              ? query.transitions().stream().mapToDouble(ctmc::initialFirings).sum()
              : 0;
      List<Estimate> estimates = new ArrayList<>();
      for (double time : query.times()) {
        Estimate estimate = at(time);
        estimates.add(
            before == 0
                ? estimate
                : Intervals.sum(
                    estimate, Estimate.within(before, rounding(before), Accuracy.BOUNDED)));
      }
      return estimates;
    }

    private Estimate at(double time) {
      boolean grows = isIntegral() && query.kind() != Query.Kind.AVERAGE;
      if (time == 0 || least == most) {
        Estimate mean = Intervals.clamp(atStart, least, most);
        return grows ? Intervals.product(mean, Estimate.exact(time)) : mean;
      }
      int index = Arrays.binarySearch(times, time);
      TransientSolution outcome = Objects.requireNonNull(pass.outcome);
      Estimate estimate = gains == NONE ? Estimate.exact(0) : outcome.get(gains, index);
      if (losses != NONE) {
        estimate = Intervals.difference(estimate, outcome.get(losses, index));
      }
      if (query.kind() == Query.Kind.AVERAGE) {
        estimate = Intervals.ratio(estimate, Estimate.exact(time));
      }
      return grows
          ? Intervals.clamp(
              estimate,
              least == 0 ? 0 : Math.nextDown(least * time),
              most == 0 ? 0 : Math.nextUp(most * time))
          : Intervals.clamp(estimate, least, most);
    }
  }
}
