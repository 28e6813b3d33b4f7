package dev.spn.sim.path;

import dev.spn.api.service.DelayLaw;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.time.ContinuedFraction;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws the delays of a clocked transition. An exponential delay is drawn with mean 1, and its
 * clock then runs at the transition's rate, which may change on the way.
 */
final class DelaySampler {
  private static final int MAX_TRIES = 100;

  /**
   * A fixed law's delays are drawn so many at a time. The processor then overlaps their powers and
   * logarithms, and the event queue does not wait for them.
   */
  private static final int BATCH_SIZE = 32;

  /** A restart wastes the rest of a batch, so each replication first makes so many single draws. */
  private static final int SINGLE_DRAWS = 128;

  private final PathState state;
  private final PathStreams streams;
  private final TransitionRule rule;
  private final RandomStream random;
  private final int[] registers;
  private final double[] arguments;
  private final boolean isExponential;
  private final boolean varies;
  private @Nullable DoubleSupplier sampler;
  private @Nullable DelayLaw law;
  private boolean continuous = true;
  private double lastDelay;
  private double lastResidue;

  /** The delays that were drawn ahead. The last {@link #unused} of them are yet to be used. */
  private double[] batch = new double[0];

  private int unused;
  private int singleDraws;

  /** The {@link PathStreams#epoch} that the batch and the count of single draws belong to. */
  private long epoch;

  DelaySampler(PathState state, PathStreams streams, TransitionRule rule) {
    this.state = state;
    this.streams = streams;
    this.rule = rule;
    random = streams.of(rule.transition.index());
    registers = state.tables.delayArguments(rule.transition.index());
    arguments = new double[registers.length];
    isExponential = rule.rate != TransitionRule.NONE;
    varies = !IntStream.of(registers).allMatch(state.tables.graph::isConstant);
  }

  /** Transitions with equal keys can share one sampler, which saves cache misses in a large net. */
  List<Object> sharingKey() {
    return List.of(
        varies ? rule : rule.transition.delay().orElseThrow().distribution(),
        IntStream.of(registers).boxed().toList(),
        random);
  }

  double draw() {
    if (unused > 0 && epoch == streams.epoch) {
      return batch[BATCH_SIZE - unused--];
    }
    return isExponential ? random.nextExponential() : drawAnew();
  }

  private double drawAnew() {
    if (epoch != streams.epoch) {
      epoch = streams.epoch;
      unused = 0;
      singleDraws = 0;
    }
    if (singleDraws < SINGLE_DRAWS || varies || streams.bias != null) {
      singleDraws = Math.min(SINGLE_DRAWS, singleDraws + 1);
      return drawOne();
    }
    if (batch.length == 0) {
      batch = new double[BATCH_SIZE];
    }
    for (int i = 0; i < BATCH_SIZE; i++) {
      batch[i] = drawOne();
    }
    unused = BATCH_SIZE - 1;
    return batch[0];
  }

  private double drawOne() {
    DoubleSupplier current = sampler;
    if (current == null || (varies && argumentsChanged())) {
      current = newSampler();
    }
    long before = random.draws();
    DelayBias bias = streams.bias;
    double delay =
        bias == null || !continuous
            ? current.getAsDouble()
            : bias.draw(Objects.requireNonNull(law), current);
    if (!(delay >= 0)) {
      throw new IllegalStateException(
          "the distribution " + rule.transition.delay().orElseThrow() + " drew the delay " + delay);
    }
    streams.madeDiscreteChoice |= !continuous && random.draws() != before;
    return delay;
  }

  /**
   * A delay conditioned on exceeding an age, by rejection; NaN if none is found. Failing does not
   * depend on the delay that it would replace, so keeping that one adds no bias.
   */
  double drawLongerThan(double age) {
    for (int tries = 0;
        tries < MAX_TRIES && !varies && continuous && age < Double.POSITIVE_INFINITY;
        tries++) {
      double delay = draw();
      if (delay > age) {
        return continuous ? delay : Double.NaN;
      }
    }
    return Double.NaN;
  }

  /** A uniform choice among so many clocks, from the transition's stream. */
  int choose(int clocks) {
    streams.madeDiscreteChoice = true;
    return random.nextInt(clocks);
  }

  /**
   * The rounding error of a delay; see {@link ContinuedFraction#residue}. It is 0 for a continuous
   * law, whose deadlines never tie.
   */
  double residue(double delay) {
    if (!continuous && delay != lastDelay) {
      lastDelay = delay;
      lastResidue = ContinuedFraction.residue(delay);
    }
    return continuous ? 0 : lastResidue;
  }

  private boolean argumentsChanged() {
    for (int i = 0; i < registers.length; i++) {
      if (state.values[registers[i]] != arguments[i]) {
        return true;
      }
    }
    return false;
  }

  private DoubleSupplier newSampler() {
    sampler = null;
    Arrays.setAll(arguments, i -> state.values[registers[i]]);
    law = state.tables.compiled.law(rule.transition, arguments.clone(), state.marking);
    continuous = law.isContinuous();
    sampler = law.sampler(random);
    return sampler;
  }
}
