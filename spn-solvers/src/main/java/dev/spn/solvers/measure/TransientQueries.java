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
import dev.spn.solvers.measure.ChainProblem.Accumulation;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.runtime.RunCache;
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
 * Gathers transient queries into as few passes through time as there can be: one over the whole
 * chain, and one for each {@code up} of a reliability. What is known with no pass, such as any
 * value at time 0, needs none.
 */
public final class TransientQueries {
  private static final int NONE = -1;

  private final Ctmc ctmc;
  private final RunCache cache;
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
  public TransientQueries(Ctmc ctmc, RunCache cache) {
    this.ctmc = ctmc;
    this.cache = cache;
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

  /** The chain that has to be solved for a problem. */
  public static Generator chainOf(ChainProblem.Transient problem, Ctmc ctmc, RunCache cache) {
    return problem.match(
        mean -> ctmc.generator(),
        passage -> UpStates.of(ctmc, passage.query(), cache).absorbingChain().chain());
  }

  /**
   * Asks for a problem, with a constant taken from its reward. For a first passage, that is 0 or 1.
   */
  public Request add(ChainProblem.Transient problem, double offset) {
    return problem.match(
        mean ->
            new Request(mean.query(), mean.accumulation(), whole(), reward(mean.query()), offset),
        passage -> addFirstPassage(passage.query(), passage.failed(), offset));
  }

  private Request addFirstPassage(Query query, boolean failed, double offset) {
    AbsorbingChain absorbing = UpStates.of(ctmc, query, cache).absorbingChain();
    Pass pass =
        passes.computeIfAbsent(
            absorbing.chain(), chain -> new Pass(chain, absorbing.initial(), true));
    double[] reward = new double[pass.initial.length];
    Arrays.fill(reward, failed ? 0 : 1);
    if (absorbing.canFail() || pass.initial[AbsorbingChain.FAILED] > 0) {
      reward[AbsorbingChain.FAILED] = failed ? 1 : 0;
    }
    return new Request(query, Accumulation.INSTANT, pass, reward, offset);
  }

  /** The reward of each state for a query that is no first passage. */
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

  /** Asks for the probability of each state at a time. */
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

  /** Solves all that was asked for, to this relative error if the method can. */
  public void solve(TransientMethod method, double target, Context context) {
    for (Pass pass : passes.values()) {
      boolean withDistribution = !pass.survival && distributionTime.orElse(0) > 0;
      if (withDistribution || !pass.courses.isEmpty()) {
        OptionalDouble time = withDistribution ? distributionTime : OptionalDouble.empty();
        pass.outcome =
            method.evolve(
                new TransientProblem(pass.chain, pass.initial, pass.courses, time, pass.survival),
                target,
                context);
      }
    }
  }

  /** Those probabilities, if they were asked for, once all is solved. */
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

  /** The rounding error of a chance or a count that comes from a vanishing initial marking. */
  private static double rounding(double size) {
    return size == Math.rint(size) ? 0 : 32 * Math.ulp(size);
  }

  /** One query, as the difference of two rewards that are never negative. */
  public final class Request {
    private final Query query;
    private final Accumulation accumulation;
    private final Pass pass;
    private final double[] times;
    private final double least;
    private final double most;
    private final Estimate atStart;
    private final int positivePart;
    private final int negativePart;

    private Request(
        Query query, Accumulation accumulation, Pass pass, double[] reward, double offset) {
      this.accumulation = accumulation;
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
      positivePart = most > 0 ? course(reward, 1) : NONE;
      negativePart = least < 0 ? course(reward, -1) : NONE;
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
      return accumulation != Accumulation.INSTANT;
    }

    /** Whether its positive and negative parts may cancel. */
    public boolean hasBothSigns() {
      return positivePart != NONE && negativePart != NONE;
    }

    /** Its estimate at each of its times, once it is solved. */
    public List<Estimate> estimates() {
      double initialFirings = query.transitions().stream().mapToDouble(ctmc::initialFirings).sum();
      List<Estimate> estimates = new ArrayList<>();
      for (double time : query.times()) {
        Estimate estimate = at(time);
        estimates.add(
            initialFirings == 0
                ? estimate
                : Intervals.sum(
                    estimate,
                    Estimate.within(initialFirings, rounding(initialFirings), Accuracy.BOUNDED)));
      }
      return estimates;
    }

    private Estimate at(double time) {
      boolean grows = accumulation == Accumulation.INTEGRAL;
      if (time == 0 || least == most) {
        Estimate mean = Intervals.clamp(atStart, least, most);
        return grows ? Intervals.product(mean, Estimate.exact(time)) : mean;
      }
      int index = Arrays.binarySearch(times, time);
      TransientSolution outcome = Objects.requireNonNull(pass.outcome);
      Estimate estimate =
          positivePart == NONE ? Estimate.exact(0) : outcome.get(positivePart, index);
      if (negativePart != NONE) {
        estimate = Intervals.difference(estimate, outcome.get(negativePart, index));
      }
      if (accumulation == Accumulation.TIME_AVERAGE) {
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
