package dev.spn.sim.rare;

import dev.spn.api.net.Expression;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.FiringRule;
import dev.spn.sim.engine.SamplePath;
import dev.spn.sim.random.RandomStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Importance sampling of a Markovian net by balanced failure biasing (Shahabuddin, Management
 * Science 40, 1994). Failures get a fixed share of the jumps until the event is hit. Half of that
 * is spread evenly, so that no failure is too rare to be seen, and half by their rates.
 *
 * <p>Each stretch is played twice, with the bias and without, and each path has the weight p / (p +
 * q) of its chances under the two (Veach and Guibas, SIGGRAPH 1995). So no weight exceeds 1. What
 * follows the first hit is played twice in the same way, for a rarer and worse failure may outweigh
 * the first.
 */
final class Biasing implements Sampler {
  /** Together, the branches of an immediate choice are lifted to at least this chance. */
  private static final double LEAST_BRANCHES = 0.1;

  /** The chance that a biased path is cut off at each step after the hit. */
  private static final double CUT_OFF = 1.0 / 32;

  private static final int STEPS_A_PULSE = 1 << 10;

  /** Those of the last path. */
  final Bias.Choices choices = new Bias.Choices();

  private final Survey survey;
  private final Target target;
  private final Roles roles;
  private final Bias bias;
  private final SamplePath meter;
  private final Target.Probe probe;
  private final FiringRule rule;
  private final RandomStream random;
  private final int[] initial;
  private final int[] enabled;
  private final double[] rates;
  private final double[] biased;
  private final boolean[] wasEnabled;
  private final boolean[] hasFired;
  private int[] marking;
  private int[] successor;
  private int unbooked;

  // The path that is being played.
  private boolean isBiased;
  private int steps;
  private int depth;
  private double now;
  private double reward;
  private boolean isPastHit;
  private double hits;
  private double hitTime;

  /** Its chance with the bias over that without; and its chance of keeping within the horizon. */
  private double odds;

  private double inTime;

  /** The path only keeps the count of the work. */
  Biasing(Survey survey, Roles roles, Bias bias, SamplePath meter) {
    this.survey = survey;
    this.roles = roles;
    this.bias = bias;
    this.meter = meter;
    target = survey.target;
    probe = target.new Probe(new Expression.Constant(0));
    rule = target.lab.compiled.newRule();
    random = target.lab.algorithm.newStream();
    initial = target.lab.net.initialMarking();
    marking = initial.clone();
    successor = initial.clone();
    enabled = new int[target.lab.net.transitions().size()];
    rates = new double[enabled.length];
    biased = new double[enabled.length];
    wasEnabled = new boolean[enabled.length];
    hasFired = new boolean[enabled.length];
  }

  @Override
  public void start(long replication) {
    random.restart(target.lab.options.seed(), replication);
  }

  @Override
  public void cycle(Tally into) {
    pair(survey.home, true, 0, into);
  }

  @Override
  public void leadIn(Tally into) {
    pair(initial, false, 0, into);
  }

  /**
   * A plain path says when the net is at home. Each stretch from there is played again as a pair,
   * and only the hits of those count.
   */
  @Override
  public void mission(Tally into) {
    pair(initial, true, 0, into);
    int[] from = initial;
    double time = 0;
    while (survey.regenerates && stray(from, time, into.horizon())) {
      from = survey.home;
      time = now;
      pair(from, true, time, into);
    }
  }

  /** For tuning: plays one biased stretch, and gives its likelihood ratio if it hits. */
  double trial(double horizon) {
    isBiased = true;
    play(
        survey.regenerates ? survey.home : initial,
        true,
        0,
        survey.regenerates ? Double.POSITIVE_INFINITY : horizon);
    return hits > 0 ? inTime / odds : 0;
  }

  private void pair(int[] from, boolean leaves, double time, Tally into) {
    for (int twin = 0; twin < 2; twin++) {
      isBiased = twin == 0;
      play(from, leaves, time, into.horizon());
      double weight = inTime / (1 + odds);
      if (hits > 0 && !target.stops) {
        playAftermath();
      }
      into.time += weight * (now - time);
      into.reward += weight * reward;
      if (hits > 0) {
        into.addHits(weight * hits, hitTime);
      }
    }
  }

  /**
   * Plays until it is at home or has hit. With no horizon, a stay counts with its mean length. With
   * one, it is forced to end in time (Lewis and Böhm, Nuclear Engineering and Design 77, 1984).
   */
  private void play(int[] from, boolean leaves, double time, double horizon) {
    begin(from, time);
    while (true) {
      hits += probe.deviation() != 0 ? 1 : 0;
      hitTime = now;
      if (hits > 0 || ((steps > 0 || !leaves) && isHome())) {
        return;
      }
      int count = rule.timed(marking, enabled, rates);
      double total = sum(rates, count);
      if (horizon < Double.POSITIVE_INFINITY) {
        double chance = -Math.expm1(-total * (horizon - now));
        inTime *= chance;
        if (!(inTime > 0)) {
          return;
        }
        now = Math.min(horizon, now - Math.log1p(-chance * random.nextDouble()) / total);
      } else if (count == 0 || steps > MOST_STEPS) {
        throw target.noReturn(marking, survey.home);
      } else {
        now += 1 / total;
      }
      jump(count, total);
    }
  }

  /** From the first hit until it is at home. Each step has the weight of the way that led to it. */
  private void playAftermath() {
    int[] start = marking.clone();
    isPastHit = true;
    for (int twin = 0; twin < 2; twin++) {
      isBiased = twin == 0;
      System.arraycopy(start, 0, marking, 0, start.length);
      probe.read(marking);
      odds = 1;
      steps = 0;
      depth = 1;
      while (!isHome()) {
        int count = rule.timed(marking, enabled, rates);
        if (count == 0 || steps > MOST_STEPS) {
          throw target.noReturn(marking, survey.home);
        }
        double total = sum(rates, count);
        double deviation = probe.deviation();
        now += share() / total;
        reward += share() * deviation / total;
        if (isBiased && random.nextDouble() < CUT_OFF) {
          break;
        }
        odds *= 1 - CUT_OFF;
        jump(count, total);
        hits += deviation == 0 && probe.deviation() != 0 ? share() : 0;
      }
    }
  }

  /** How much of what happens now is this path's to count, and not its twin's past the hit. */
  private double share() {
    return isPastHit ? 1 / (1 + odds) : 1;
  }

  /** Plays a plain stretch, and says whether it came home by the horizon with no hit. */
  private boolean stray(int[] from, double time, double horizon) {
    isBiased = false;
    begin(from, time);
    while (probe.deviation() == 0 && (steps == 0 || !isHome())) {
      int count = rule.timed(marking, enabled, rates);
      double total = sum(rates, count);
      now += random.nextExponential() / total;
      if (!(now < horizon)) {
        return false;
      }
      steps++;
      fire(enabled[pick(rates, count, total)]);
      settle();
    }
    return probe.deviation() == 0;
  }

  private void begin(int[] from, double time) {
    System.arraycopy(from, 0, marking, 0, from.length);
    choices.clear();
    now = time;
    steps = 0;
    depth = 0;
    reward = 0;
    hits = 0;
    isPastHit = false;
    odds = 1;
    inTime = 1;
    book();
    settle();
  }

  private boolean isHome() {
    return survey.regenerates && Arrays.equals(marking, survey.home);
  }

  private void jump(int count, double total) {
    boolean pushes = steps < bias.mostSteps();
    int kind = pushes ? push(count, total) : -1;
    if (pushes && isPastHit) {
      // The roles say little of what makes things worse from here on.
      lift(biased, count);
    }
    int transition =
        pushes && (kind >= 0 || isPastHit)
            ? choose(count, total)
            : enabled[pick(rates, count, total)];
    boolean fails = roles.failures.get(transition);
    boolean mends = roles.repairs.get(transition);
    if (kind >= 0) {
      choices.failures[kind] += fails ? 1 : 0;
      choices.exposures[kind] +=
          kind != Bias.Choices.AGAINST_REPAIR ? 1 / total : fails || mends ? 1 : 0;
    }
    depth += fails ? 1 : mends ? -1 : 0;
    steps++;
    fire(transition);
    settle();
  }

  /** Writes the biased rates, and gives the kind of the choice; -1 if nothing can fail. */
  private int push(int count, double total) {
    double failing = 0;
    double mending = 0;
    int failures = 0;
    for (int i = 0; i < count; i++) {
      if (roles.failures.get(enabled[i])) {
        failing += rates[i];
        failures++;
      } else if (roles.repairs.get(enabled[i])) {
        mending += rates[i];
      }
    }
    double floor = depth <= 0 ? bias.firstRate() : bias.laterRate();
    double pushed = Math.max(failing, mending > 0 ? bias.share() * (failing + mending) : floor);
    double left = pushed == failing ? 1 : (1 - bias.share()) * (failing + mending) / mending;
    for (int i = 0; i < count; i++) {
      biased[i] =
          roles.failures.get(enabled[i])
              ? pushed * (1.0 / failures + rates[i] / failing) / 2
              : roles.repairs.get(enabled[i]) ? rates[i] * left : rates[i];
    }
    return failures == 0 || total == 0
        ? -1
        : mending > 0
            ? Bias.Choices.AGAINST_REPAIR
            : depth <= 0 ? Bias.Choices.FIRST : Bias.Choices.LATER;
  }

  /** Draws by the rates or by the biased ones, and notes the odds of the choice. */
  private int choose(int count, double total) {
    double biasedTotal = sum(biased, count);
    int i = isBiased ? pick(biased, count, biasedTotal) : pick(rates, count, total);
    odds *= biased[i] / biasedTotal * (total / rates[i]);
    return enabled[i];
  }

  /** Fires immediate transitions. An unlikely branch, such as a failed switch-over, is lifted. */
  private void settle() {
    int firings = 0;
    for (int count = rule.immediates(marking, enabled, rates);
        count > 0;
        count = rule.immediates(marking, enabled, rates)) {
      if (++firings > MOST_STEPS) {
        throw new AnalysisException(
            AnalysisException.Reason.UNDEFINED,
            "a zero-time loop: immediate transitions fire without end near "
                + target.lab.net.describe(marking),
            "give one of them a delay, or give the loop a way out");
      }
      lift(rates, count);
      fire(count == 1 ? enabled[0] : choose(count, sum(rates, count)));
    }
    probe.read(marking);
  }

  private void lift(double[] weights, int count) {
    double least = steps < bias.mostSteps() ? LEAST_BRANCHES * sum(weights, count) / count : 0;
    for (int i = 0; i < count; i++) {
      biased[i] = Math.max(weights[i], least);
    }
  }

  private void fire(int transition) {
    rule.fire(transition, marking, successor);
    int[] free = marking;
    marking = successor;
    successor = free;
    hasFired[transition] = true;
    if (target.counted.get(transition)) {
      reward += share();
      hits += share();
    }
    book();
  }

  private void book() {
    if (++unbooked == STEPS_A_PULSE) {
      unbooked = 0;
      meter.book(STEPS_A_PULSE);
    }
  }

  private static double sum(double[] weights, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += weights[i];
    }
    return sum;
  }

  private int pick(double[] weights, int count, double total) {
    double left = random.nextDouble() * total;
    int chosen = 0;
    for (int i = 0; i < count; i++) {
      wasEnabled[enabled[i]] = true;
      chosen = left >= 0 ? i : chosen;
      left -= weights[i];
    }
    return chosen;
  }

  @Override
  public void report(BitSet everEnabled, BitSet fired) {
    meter.book(unbooked);
    unbooked = 0;
    IntStream.range(0, enabled.length).filter(t -> wasEnabled[t]).forEach(everEnabled::set);
    IntStream.range(0, enabled.length).filter(t -> hasFired[t]).forEach(fired::set);
  }
}
