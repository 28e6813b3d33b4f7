package dev.spn.sim.rareevent.regenerative;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.service.FiringRule;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The Markovian net in which each general delay is replaced by an exponential one of about the same
 * mean. It only steers the paths, and no estimate rests on it. It may reach markings that the true
 * delays rule out.
 */
public final class ExponentialApproximation {
  private static final int DRAWS = 1000;

  /** Stands for the rate of a delay of 0. */
  private static final double MAX_RATE = 1e30;

  private final CompiledNet compiled;
  private final Map<List<Object>, GeneralDelay> delays = new LinkedHashMap<>();

  /** A transition's delay for some values of its arguments, and a sample of it. */
  public record GeneralDelay(Transition transition, DelayLaw law, DoubleSummaryStatistics draws) {}

  /** The approximation of a net. That of a Markovian net is the net itself. */
  public ExponentialApproximation(CompiledNet compiled) {
    this.compiled = compiled;
  }

  /** A firing rule for one thread, which gives every timed transition a rate. */
  public FiringRule newRule() {
    return compiled.whyNotMarkovian().isEmpty() ? compiled.newRule() : new MeanRateRule();
  }

  /** The general delays that its rules have met. */
  public synchronized List<GeneralDelay> delays() {
    return List.copyOf(delays.values());
  }

  private synchronized double mean(Transition transition, double[] arguments, int[] marking) {
    return delays
        .computeIfAbsent(
            List.of(transition.index(), DoubleBuffer.wrap(arguments)),
            key -> {
              DelayLaw law = compiled.law(transition, arguments.clone(), marking);
              DoubleStream draws = DoubleStream.generate(law.sampler(new SplittableRandom(1)));
              return new GeneralDelay(transition, law, draws.limit(DRAWS).summaryStatistics());
            })
        .draws()
        .getAverage();
  }

  private final class MeanRateRule implements FiringRule {
    private final FiringRule rule = compiled.newRule();
    private final @Nullable MeanRate[] meanRates =
        new MeanRate[compiled.net().transitions().size()];

    @Override
    public void setTime(double time) {
      rule.setTime(time);
    }

    @Override
    public int immediates(int[] marking, int[] transitions, double[] weights) {
      return rule.immediates(marking, transitions, weights);
    }

    @Override
    public int timed(int[] marking, int[] transitions, double[] rates) {
      int count = rule.timed(marking, transitions, rates);
      for (int i = 0; i < count; i++) {
        if (Double.isNaN(rates[i])) {
          MeanRate meanRate = meanRates[transitions[i]];
          if (meanRate == null) {
            meanRate = new MeanRate(compiled.net().transitions().get(transitions[i]));
            meanRates[transitions[i]] = meanRate;
          }
          rates[i] = meanRate.in(marking);
        }
      }
      return count;
    }

    @Override
    public void fire(int transition, int[] marking, int[] successor) {
      rule.fire(transition, marking, successor);
    }
  }

  /** A transition's busy servers over its mean delay. */
  private final class MeanRate {
    private final Transition transition;
    private final CompiledNet.Evaluator evaluator;

    /** The delay's arguments, the servers, and the weight of each input arc. */
    private final double[] values;

    private double[] arguments;
    private double rate = Double.NaN;

    MeanRate(Transition transition) {
      this.transition = transition;
      List<Expression> expressions = new ArrayList<>(transition.delay().orElseThrow().arguments());
      arguments = new double[expressions.size()];
      expressions.add(transition.servers());
      transition.inputs().forEach(arc -> expressions.add(arc.weight()));
      evaluator = compiled.newEvaluator(expressions);
      values = new double[expressions.size()];
    }

    double in(int[] marking) {
      evaluator.evaluate(marking, 0, values);
      int next = arguments.length;
      if (Double.isNaN(rate) || !Arrays.equals(arguments, 0, next, values, 0, next)) {
        double[] changed = Arrays.copyOf(values, next);
        rate = Math.min(MAX_RATE, 1 / mean(transition, changed, marking));
        arguments = changed;
      }
      double servers = values[next++];
      double degree = Double.POSITIVE_INFINITY;
      for (Arc arc : transition.inputs()) {
        double weight = values[next++];
        if (weight > 0) {
          degree = Math.min(degree, Math.floor(marking[arc.place().index()] / weight));
        }
      }
      return rate * (Double.isInfinite(degree) ? 1 : Math.max(1, Math.min(servers, degree)));
    }
  }
}
