package dev.spn.core.compiler;

import dev.spn.api.service.DelayLaw;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** The law of a delay to which a fixed time is added. */
record ShiftedLaw(DelayLaw plain, double shift) implements DelayLaw {
  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    DoubleSupplier sampler = plain.sampler(random);
    return () -> shift + sampler.getAsDouble();
  }

  @Override
  public boolean isContinuous() {
    return plain.isContinuous();
  }

  @Override
  public Optional<DoubleUnaryOperator> cdf() {
    return plain.cdf().map(cdf -> time -> time < shift ? 0 : cdf.applyAsDouble(time - shift));
  }

  @Override
  public Optional<DoubleUnaryOperator> survival() {
    return plain
        .survival()
        .map(survival -> time -> time < shift ? 1 : survival.applyAsDouble(time - shift));
  }
}
