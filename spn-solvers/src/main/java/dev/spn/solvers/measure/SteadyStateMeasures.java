package dev.spn.solvers.measure;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Solution;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.markov.steadystate.LimitingAdjoint;
import dev.spn.solvers.markov.steadystate.LimitingDistribution;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.solver.SteadyStateSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One solution of long-run measures and times to failure, refined until each measure is accurate.
 */
public final class SteadyStateMeasures {
  /** Work goes on to this share of the tolerance, so that the tolerance's last digit is right. */
  private static final double AIM = 0.05;

  /** A proof gives the digits itself, and needs only a rough distribution. */
  private static final double AIM_BEFORE_PROOF = 1e-6;

  private static final int MOST_ROUNDS = 40;

  private final Context context;
  private final Ctmc ctmc;
  private final List<Measure> measures;
  private final RewardStructure earnings;
  private final Map<Query, MeanTimeToAbsorption.Solved> lifetimes = new LinkedHashMap<>();
  private final @Nullable LimitingDistribution distribution;
  private final boolean givesProbabilities;
  private final double aim;
  private final Estimate[] proved;
  private @Nullable MeanRewards means;

  public SteadyStateMeasures(
      SteadyStateSolver solver, Ctmc ctmc, List<Measure> measures, Context context) {
    this.context = context;
    this.measures = measures;
    this.ctmc = ctmc;
    RunCache memo = context.service(RunCache.class);
    Map<MeanTimeToAbsorption, MeanTimeToAbsorption.Solved> started = new HashMap<>();
    List<Query> ofLongRun = new ArrayList<>();
    for (Query query : queries(measures)) {
      if (query.kind() == Query.Kind.MTTF) {
        lifetimes.put(
            query,
            started.computeIfAbsent(
                MeanTimeToAbsorption.of(ctmc, query, memo),
                lifetime -> lifetime.solve(chain -> solver.stationary(chain, context), context)));
      } else {
        ofLongRun.add(query);
      }
    }
    earnings = new RewardStructure(ctmc, ofLongRun, memo);
    proved = new Estimate[earnings.count()];
    distribution = ofLongRun.isEmpty() ? null : solver.distribution(ctmc, context);
    givesProbabilities = measures.stream().anyMatch(Measure::asksForProbabilities);
    aim =
        context.options().certify() && !givesProbabilities
            ? AIM_BEFORE_PROOF
            : AIM * context.options().tolerance();
  }

  public Solution solve() {
    lifetimes.values().forEach(lifetime -> lifetime.refine(0.9 * aim));
    if (distribution != null) {
      distribution.refine(null, 0.9 * aim);
      if (givesProbabilities) {
        distribution.refineEveryState(aim);
      }
      means = new MeanRewards(distribution, earnings, context);
    }
    int round = 0;
    while (round < MOST_ROUNDS && refine(lessAccurateThan(aim))) {
      round++;
    }
    if (context.options().certify()) {
      prove();
    }
    if (distribution != null) {
      warnOfEndlessPeriods(distribution.parts);
      warnOfDeadlock();
    }
    Solution solution = Solution.of(measures.stream().map(this::answer).toList());
    if (distribution == null || !givesProbabilities) {
      return solution;
    }
    if (context.options().certify() && !distribution.isExact()) {
      context.warn("the bounds of the state probabilities are estimated; only measures are proved");
    }
    return solution.withProbabilities(distribution.snapshot());
  }

  private void warnOfDeadlock() {
    StateSpace states = ctmc.states();
    for (int state = 0; states.counts().deadlocks() > 0 && state < states.size(); state++) {
      if (ctmc.generator().exitRate(state) == 0 && states.edges(state).isEmpty()) {
        context.warn(
            "the long run can end in a deadlock, such as "
                + states.net().describe(states.marking(state))
                + ", and long-run measures count the endless time there; `spn check` shows the way"
                + " to it");
        return;
      }
    }
  }

  private void warnOfEndlessPeriods(ClassDecomposition parts) {
    for (Query query : queries(measures)) {
      if (parts.classes.size() > 1
          && query.kind().watchesFailures()
          && !lifetimes.containsKey(query)) {
        int[] rewards = earnings.of(query);
        double[][] failures = parts.byClass(earnings.vector(rewards[rewards.length - 1]));
        long failing = Stream.of(failures).filter(rates -> Vectors.most(rates) > 0).count();
        if (failing > 0 && failing < failures.length) {
          context.warn(
              "the system may end up or down for good; "
                  + query
                  + " is a ratio of long-run means that counts those paths too, not the length of a"
                  + " typical period");
        }
      }
    }
  }

  private Answer answer(Measure measure) {
    return measure.answer(query -> List.of(value(query)));
  }

  private Estimate value(Query query) {
    MeanTimeToAbsorption.Solved lifetime = lifetimes.get(query);
    return lifetime != null ? lifetime.value() : earnings.value(query, this::mean);
  }

  private Estimate mean(int reward) {
    return proved[reward] != null ? proved[reward] : Objects.requireNonNull(means).of(reward);
  }

  private double error(Measure measure) {
    return answer(measure).estimates().get(0).relativeError();
  }

  private List<Measure> lessAccurateThan(double target) {
    return measures.stream().filter(measure -> error(measure) > target).toList();
  }

  /** Refines where these measures look; false if there are none, or nothing more can be done. */
  private boolean refine(List<Measure> inaccurate) {
    double shrink = aim / inaccurate.stream().mapToDouble(this::error).max().orElse(1) / 2;
    boolean changed = false;
    for (MeanTimeToAbsorption.Solved lifetime : lifetimesOf(inaccurate)) {
      changed |= lifetime.refine(lifetime.value().relativeError() * shrink);
    }
    int[] rewards = rewardsOf(inaccurate);
    if (distribution != null && means != null && rewards.length > 0) {
      double[] importance = means.importance(rewards);
      if (distribution.refine(importance, distribution.weightedError(importance) * shrink)) {
        means = new MeanRewards(distribution, earnings, context);
        changed = true;
      }
    }
    return changed;
  }

  /** A second, tighter round serves the measures whose queries cancel. */
  private void prove() {
    double tolerance = context.options().tolerance();
    boolean bare = measures.stream().allMatch(measure -> measure.expression() instanceof Query);
    double first = tolerance / (bare ? 2.5 : 8);
    prove(measures, first);
    List<Measure> wide = lessAccurateThan(tolerance);
    double worst = wide.stream().mapToDouble(this::error).max().orElse(1);
    if (!wide.isEmpty() && !bare) {
      prove(wide, Math.max(1e-15, first * tolerance / worst / 4));
    }
  }

  private void prove(List<Measure> wanted, double target) {
    lifetimesOf(wanted).forEach(lifetime -> lifetime.prove(target));
    int[] rewards = rewardsOf(wanted);
    if (distribution != null && !distribution.isExact() && rewards.length > 0) {
      LimitingAdjoint adjoint = new LimitingAdjoint(distribution, context);
      context.service(Progress.class).report(() -> "proving the bounds");
      context
          .service(Workers.class)
          .run(
              rewards.length,
              i -> proved[rewards[i]] = adjoint.prove(earnings.vector(rewards[i]), target));
    }
  }

  private List<MeanTimeToAbsorption.Solved> lifetimesOf(List<Measure> wanted) {
    return queries(wanted).stream()
        .filter(lifetimes::containsKey)
        .map(lifetimes::get)
        .distinct()
        .toList();
  }

  private int[] rewardsOf(List<Measure> wanted) {
    return queries(wanted).stream()
        .filter(query -> !lifetimes.containsKey(query))
        .flatMapToInt(query -> Arrays.stream(earnings.of(query)))
        .distinct()
        .toArray();
  }

  private static List<Query> queries(List<Measure> measures) {
    Set<Query> queries = new LinkedHashSet<>();
    measures.forEach(measure -> queries.addAll(measure.queries()));
    return List.copyOf(queries);
  }
}
