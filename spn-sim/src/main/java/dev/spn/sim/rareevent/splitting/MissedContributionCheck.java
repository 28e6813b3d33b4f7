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
 * Looks for what splitting does not make any likelier, and what may yet outweigh all that it sees:
 * a very long delay, or a marking past the event that earns far more than the others. It walks the
 * net, and takes every enabled transition alike.
 */
public final class MissedContributionCheck {
  private static final int STEPS = 50_000;
  private static final int STEPS_A_WALK = 2000;
  private static final int MOST_LAWS = 200;

  /** A tail is heavy if it reaches this many times as far as an exponential one. */
  private static final double HEAVY = 3;

  private static final double FAR_MORE = 30;

  private final RareEvent target;
  private final CompiledNet compiled;
  private final double negligible;
  private final RandomGenerator random = new SplittableRandom(1);
  private @Nullable String heavyTail;
  private double mostEarned;
  private int[] richest;

  /** For an event of about this chance. */
  public MissedContributionCheck(PilotRun survey, double chance) {
    target = survey.target;
    compiled = target.lab.compiled;
    negligible = chance * target.lab.options.precision();
    richest = survey.home;
    ExponentialApproximation approximation = new ExponentialApproximation(compiled);
    try {
      walk(survey.home, approximation.newRule());
    } catch (ModelException faultyMarking) {
      // The walk leaves the clocks aside, so the net may never get there.
    }
    approximation.delays().stream().limit(MOST_LAWS).forEach(this::inspect);
  }

  /** A reason to doubt paths that earned at most so much in one stay, if there is one. */
  public Optional<String> doubt(double earned) {
    if (!target.stops && mostEarned > FAR_MORE * earned) {
      return Optional.of(
          "a stay in "
              + compiled.net().describe(richest)
              + " would count far more than any that a path has made; ask for such markings in a"
              + " measure of their own");
    }
    return Optional.ofNullable(heavyTail);
  }

  private void walk(int[] home, FiringRule rule) {
    RareEvent.Probe probe = target.new Probe(new Expression.Constant(0));
    int[] enabled = new int[compiled.net().transitions().size()];
    double[] rates = new double[enabled.length];
    int[] marking = home;
    for (int step = 1; step <= STEPS; step++) {
      int count = rule.immediates(marking, enabled, rates);
      if (count == 0) {
        probe.read(marking);
        count = target.stops && probe.deviation() != 0 ? 0 : rule.timed(marking, enabled, rates);
        double pace = 0;
        for (int i = 0; i < count; i++) {
          pace += rates[i];
        }
        if (Math.abs(probe.deviation()) / pace > mostEarned) {
          mostEarned = Math.abs(probe.deviation()) / pace;
          richest = marking;
        }
      }
      int[] next = home.clone();
      if (count > 0 && step % STEPS_A_WALK != 0) {
        rule.fire(enabled[random.nextInt(count)], marking, next);
      }
      marking = next;
    }
  }

  /** Notes a heavy tail. */
  private void inspect(ExponentialApproximation.GeneralDelay delay) {
    DoubleSummaryStatistics draws = delay.draws();
    double far =
        HEAVY
            * draws.getMax()
            * Math.max(1, -Math.log(negligible) / Math.log((double) draws.getCount()));
    DoubleUnaryOperator survival = survival(delay.law());
    for (double time = far; heavyTail == null && time > 0; time *= 2) {
      double chance = survival.applyAsDouble(time);
      if (!(chance > 0 && time < 1e100)) {
        break;
      }
      // Where time is counted, a long delay counts by its length too.
      if (chance * (target.stops ? 1 : time / draws.getAverage()) > negligible) {
        heavyTail =
            "the delay of "
                + delay.transition()
                + " exceeds "
                + Names.brief(time)
                + " with the chance "
                + Names.brief(chance)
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
