package dev.spn.solvers.measure;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.markov.steadystate.LimitingAdjoint;
import dev.spn.solvers.markov.steadystate.LimitingDistribution;
import dev.spn.solvers.runtime.RunCache;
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
 * Computes steady-state measures and mean times to failure with one solver. It refines the
 * stationary vectors, where each measure's reward lies, until every measure meets the tolerance.
 */
public final class SteadyStateMeasures {
  /** Work goes on to this share of the tolerance, so that the tolerance's last digit is right. */
  private static final double TOLERANCE_SHARE = 0.05;

  /** A proof gives the digits itself, and needs only a rough distribution. */
  private static final double TARGET_BEFORE_PROOF = 1e-6;

  private static final int MAX_ROUNDS = 40;

  private final Context context;
  private final Ctmc ctmc;
  private final List<Measure> measures;
  private final RewardStructure rewardStructure;
  private final Map<Query, MeanTimeToAbsorption.Solution> timesToFailure = new LinkedHashMap<>();
  private final @Nullable LimitingDistribution distribution;
  private final boolean givesProbabilities;
  private final double target;
  private final Estimate[] proved;
  private @Nullable MeanRewards means;

  /** For measures whose problems are all {@link ChainProblem.Stationary}. */
  public SteadyStateMeasures(
      StationarySolver solver, Ctmc ctmc, List<Measure> measures, Context context) {
    this.context = context;
    this.measures = measures;
    this.ctmc = ctmc;
    List<ChainProblem> problems = ChainProblem.of(measures);
    IrreducibleChains chains = new IrreducibleChains(ctmc, context);
    Map<MeanTimeToAbsorption, MeanTimeToAbsorption.Solution> started = new HashMap<>();
    for (ChainProblem problem :
        ChainProblem.select(ChainProblem.MeanTimeToFailure.class, problems)) {
      Query query = problem.query();
      timesToFailure.put(
          query,
          started.computeIfAbsent(
              chains.timeToFailure(query), key -> chains.solveTimeToFailure(query, solver)));
    }
    rewardStructure = new RewardStructure(ctmc, problems, context.service(RunCache.class));
    proved = new Estimate[rewardStructure.count()];
    distribution = rewardStructure.count() == 0 ? null : chains.solveSteadyState(solver);
    givesProbabilities = measures.stream().anyMatch(Measure::asksForProbabilities);
    target =
        context.options().certify() && !givesProbabilities
            ? TARGET_BEFORE_PROOF
            : TOLERANCE_SHARE * context.options().tolerance();
  }

  /** The answers, with bounds that are wider than the tolerance if it cannot be met. */
  public Solution solve() {
    timesToFailure.values().forEach(timeToFailure -> timeToFailure.refine(0.9 * target));
    if (distribution != null) {
      distribution.refine(null, 0.9 * target);
      if (givesProbabilities) {
        Refinement.ofEveryState(distribution, target);
      }
      means = new MeanRewards(distribution, rewardStructure, context);
    }
    int round = 0;
    while (round < MAX_ROUNDS && refine(lessAccurateThan(target))) {
      round++;
    }
    if (context.options().certify()) {
      prove();
    }
    if (distribution != null) {
      warnOfEndlessPeriods(distribution.classes());
      warnOfDeadlock();
    }
    Solution solution = Solution.of(measures.stream().map(this::answer).toList());
    if (distribution == null || !givesProbabilities) {
      return solution;
    }
    if (context.options().certify() && !distribution.isExact()) {
      context.warn("the bounds of the state probabilities are estimated; only measures are proved");
    }
    return solution.withProbabilities(probabilities(distribution));
  }

  private StateDistribution probabilities(LimitingDistribution limit) {
    return new StateDistribution(
        ctmc,
        limit::probability,
        state -> limit.error(state) + (limit.isRecurrent(state) ? MeanRewards.UNDERFLOW : 0),
        limit.accuracy());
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

  private void warnOfEndlessPeriods(ClassDecomposition classes) {
    for (Query query : classes.classCount() > 1 ? rewardStructure.periods() : Set.<Query>of()) {
      int[] rewards = rewardStructure.of(query);
      double[][] failures = classes.byClass(rewardStructure.vector(rewards[rewards.length - 1]));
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

  private Answer answer(Measure measure) {
    return measure.answer(query -> List.of(value(query)));
  }

  private Estimate value(Query query) {
    MeanTimeToAbsorption.Solution timeToFailure = timesToFailure.get(query);
    return timeToFailure != null ? timeToFailure.value() : rewardStructure.value(query, this::mean);
  }

  private Estimate mean(int reward) {
    return proved[reward] != null ? proved[reward] : Objects.requireNonNull(means).of(reward);
  }

  private double error(Measure measure) {
    return answer(measure).estimates().get(0).relativeError();
  }

  private List<Measure> lessAccurateThan(double error) {
    return measures.stream().filter(measure -> error(measure) > error).toList();
  }

  /** Refines the states that these measures depend on; false if nothing more can be done. */
  private boolean refine(List<Measure> inaccurate) {
    double shrink = target / inaccurate.stream().mapToDouble(this::error).max().orElse(1) / 2;
    boolean changed = false;
    for (MeanTimeToAbsorption.Solution timeToFailure : timesToFailureOf(inaccurate)) {
      changed |= timeToFailure.refine(timeToFailure.value().relativeError() * shrink);
    }
    int[] rewards = rewardStructure.of(queries(inaccurate));
    if (distribution != null && means != null && rewards.length > 0) {
      double[] importance = means.importance(rewards);
      if (distribution.refine(
          importance, Refinement.weightedError(distribution, importance) * shrink)) {
        means = new MeanRewards(distribution, rewardStructure, context);
        changed = true;
      }
    }
    return changed;
  }

  /** Proves the bounds. Measures whose queries cancel get a second, tighter round. */
  private void prove() {
    double tolerance = context.options().tolerance();
    boolean areSingleQueries =
        measures.stream().allMatch(measure -> measure.expression() instanceof Query);
    double first = tolerance / (areSingleQueries ? 2.5 : 8);
    prove(measures, first);
    List<Measure> wide = lessAccurateThan(tolerance);
    double worst = wide.stream().mapToDouble(this::error).max().orElse(1);
    if (!wide.isEmpty() && !areSingleQueries) {
      prove(wide, Math.max(1e-15, first * tolerance / worst / 4));
    }
  }

  private void prove(List<Measure> wanted, double error) {
    timesToFailureOf(wanted).forEach(timeToFailure -> timeToFailure.prove(error));
    int[] rewards = rewardStructure.of(queries(wanted));
    if (distribution != null && !distribution.isExact() && rewards.length > 0) {
      LimitingAdjoint adjoint = new LimitingAdjoint(distribution, context);
      context.service(Progress.class).report(() -> "proving the bounds");
      context
          .service(Workers.class)
          .run(
              rewards.length,
              i -> proved[rewards[i]] = adjoint.prove(rewardStructure.vector(rewards[i]), error));
    }
  }

  private List<MeanTimeToAbsorption.Solution> timesToFailureOf(List<Measure> wanted) {
    return queries(wanted).stream()
        .filter(timesToFailure::containsKey)
        .map(timesToFailure::get)
        .distinct()
        .toList();
  }

  private static List<Query> queries(List<Measure> measures) {
    Set<Query> queries = new LinkedHashSet<>();
    measures.forEach(measure -> queries.addAll(measure.queries()));
    return List.copyOf(queries);
  }
}
