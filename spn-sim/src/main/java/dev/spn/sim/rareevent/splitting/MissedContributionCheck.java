package dev.spn.sim.rareevent.splitting;

import dev.spn.api.net.Expression;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.sim.rareevent.regenerative.ExponentialApproximation;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Looks for what splitting makes no likelier, but what may still outweigh all that it samples: a
 * delay with a heavy tail, or a marking beyond the event with a far larger reward than the others.
 * It searches by a random walk that takes each enabled transition with equal probability.
 */
public final class MissedContributionCheck {
  private static final int STEPS = 50_000;
  private static final int STEPS_PER_WALK = 2000;
  private static final int MAX_LAWS = 200;

  /** A tail is heavy if it reaches this many times as far as an exponential one. */
  private static final double HEAVY_TAIL_FACTOR = 3;

  private static final double REWARD_FACTOR = 30;

  private final RareEvent event;
  private final CompiledNet compiled;
  private final double negligible;
  private final RandomGenerator random = new SplittableRandom(1);
  private @Nullable String heavyTail;
  private double maxSojournReward;
  private int[] markingOfMax;

  /** Makes the search, for an event of about this probability. */
  public MissedContributionCheck(PilotRun pilotRun, double probability) {
    event = pilotRun.event;
    compiled = event.context.compiled;
    negligible = probability * event.context.options.precision();
    markingOfMax = pilotRun.regenerationState;
    ExponentialApproximation approximation = new ExponentialApproximation(compiled);
    try {
      walk(pilotRun.regenerationState, approximation.newRule());
    } catch (ModelException faultyMarking) {
      // The walk ignores the clocks, so the net itself may never reach that marking.
    }
    approximation.delays().stream().limit(MAX_LAWS).forEach(this::checkTail);
  }

  /** A reason to doubt a sample whose largest reward of one sojourn was this, if there is one. */
  public Optional<String> doubt(double seenReward) {
    if (!event.endsPath && maxSojournReward > REWARD_FACTOR * seenReward) {
      return Optional.of(
          "a stay in "
              + compiled.net().describe(markingOfMax)
              + " would count far more than any that a path has made; ask for such markings in a"
              + " measure of their own");
    }
    return Optional.ofNullable(heavyTail);
  }

  private void walk(int[] regenerationState, FiringRule rule) {
    RareEvent.Evaluator evaluator = event.new Evaluator(new Expression.Constant(0));
    int[] enabled = new int[compiled.net().transitions().size()];
    double[] rates = new double[enabled.length];
    int[] marking = regenerationState;
    for (int step = 1; step <= STEPS; step++) {
      int count = rule.immediates(marking, enabled, rates);
      if (count == 0) {
        evaluator.read(marking);
        count =
            event.endsPath && evaluator.deviation() != 0 ? 0 : rule.timed(marking, enabled, rates);
        double exitRate = 0;
        for (int i = 0; i < count; i++) {
          exitRate += rates[i];
        }
        if (Math.abs(evaluator.deviation()) / exitRate > maxSojournReward) {
          maxSojournReward = Math.abs(evaluator.deviation()) / exitRate;
          markingOfMax = marking;
        }
      }
      int[] next = regenerationState.clone();
      if (count > 0 && step % STEPS_PER_WALK != 0) {
        rule.fire(enabled[random.nextInt(count)], marking, next);
      }
      marking = next;
    }
  }

  /** Notes a delay whose tail, far beyond the draws, has a probability that is not negligible. */
  private void checkTail(ExponentialApproximation.GeneralDelay delay) {
    DoubleSummaryStatistics draws = delay.draws();
    double far =
        HEAVY_TAIL_FACTOR
            * draws.getMax()
            * Math.max(1, -Math.log(negligible) / Math.log((double) draws.getCount()));
    DoubleUnaryOperator survival = survival(delay.law());
    for (double time = far; heavyTail == null && time > 0; time *= 2) {
      double probability = survival.applyAsDouble(time);
      if (!(probability > 0 && time < 1e100)) {
        break;
      }
      // In a steady-state measure, a long delay also counts in proportion to its length.
      if (probability * (event.endsPath ? 1 : time / draws.getAverage()) > negligible) {
        heavyTail =
            "the delay of "
                + delay.transition()
                + " exceeds "
                + Names.brief(time)
                + " with the chance "
                + Names.brief(probability)
                + ", and so long a draw may have been missed; try --solver mrgp";
      }
    }
  }

  private static DoubleUnaryOperator survival(DelayLaw law) {
    return law.survival()
        .or(() -> law.cdf().map(cdf -> cdf.andThen(below -> below < 1 - 1e-15 ? 1 - below : 0)))
        .orElse(time -> 0);
  }
}
