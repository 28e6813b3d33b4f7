package dev.spn.sim.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GeneratorTest {
  private static final int SAMPLES = 200_000;

  /**
   * By the inequality of Dvoretzky, Kiefer and Wolfowitz, a false alarm has a chance below 1e-6.
   */
  private static void assertUniform(DoubleStream numbers) {
    double[] sorted = numbers.limit(SAMPLES).sorted().toArray();
    assertThat(
            IntStream.range(0, SAMPLES)
                .mapToDouble(i -> Math.abs(sorted[i] - (i + 0.5) / SAMPLES))
                .max()
                .orElseThrow())
        .isLessThan(Math.sqrt(Math.log(2e6) / (2 * SAMPLES)));
  }

  @Test
  void theCongruentialGeneratorPassesParkAndMillersCheck() {
    ParkMiller generator = new ParkMiller();
    assertThat(LongStream.generate(generator::step).skip(9999).findFirst())
        .hasValue(1_043_618_065L);
  }

  @ParameterizedTest
  @EnumSource(GeneratorKind.class)
  void exponentialNumbersFollowTheirLawInTheTailToo(GeneratorKind algorithm) {
    RandomStream stream = algorithm.newStream();
    stream.restart(1, 0);
    assertUniform(DoubleStream.generate(() -> Math.exp(-stream.nextExponential())));
    // 1,006 are expected, with a standard deviation of 32.
    assertThat(
            DoubleStream.generate(stream::nextExponential)
                .limit(3_000_000)
                .filter(x -> x > 8)
                .count())
        .isBetween(850L, 1160L);
  }

  @ParameterizedTest
  @EnumSource(GeneratorKind.class)
  void theFirstNumbersOfNeighbouringReplicationsAreUnrelated(GeneratorKind algorithm) {
    RandomStream stream = algorithm.newStream();
    assertUniform(
        LongStream.range(0, SAMPLES)
            .mapToDouble(
                replication -> {
                  stream.restart(1, 2 * replication);
                  double first = stream.nextDouble();
                  stream.restart(1, 2 * replication + 1);
                  return (1 + first - stream.nextDouble()) % 1;
                }));
  }
}
