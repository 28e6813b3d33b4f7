package dev.spn.bench.jmh;

import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.Ctmc;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A coloured net against the same net written flat, to show what unfolding costs. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 2, time = 1)
@State(Scope.Benchmark)
public class UnfoldingBenchmarks {
  private static final int SEATS = 25;

  private final Spn spn = Spn.load();
  private final Model coloured = spn.read(Path.of("examples/philosophers.cspn")).with("n", SEATS);
  private final Model flat = spn.parse(flatPhilosophers());

  /** From the coloured model to its generator, the unfolding included. */
  @Benchmark
  public Ctmc colouredPhilosophers() {
    return spn.study(coloured, Options.defaults()).ctmc();
  }

  /** The same net, written flat. */
  @Benchmark
  public Ctmc writtenFlat() {
    return spn.study(flat, Options.defaults()).ctmc();
  }

  private static String flatPhilosophers() {
    return IntStream.range(0, SEATS)
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    """
                    place T%1$d = 1, E%1$d, F%1$d = 1
                    transition sit%1$d: T%1$d + F%1$d + F%2$d -> E%1$d @ exp(1)
                    transition rise%1$d: E%1$d -> T%1$d + F%1$d + F%2$d @ exp(2)
                    """,
                    i,
                    (i + 1) % SEATS))
        .collect(Collectors.joining());
  }

  /** A parallel block of series pairs, no two units alike. */
  static String parallelPairs(int count) {
    StringBuilder text = new StringBuilder("measure loss = steady(stop(S))\n");
    StringJoiner branches = new StringJoiner(", ", "system S = parallel(", ")");
    for (int i = 0; i < 2 * count; i++) {
      text.append(
          String.format(
              Locale.ROOT,
              "unit U%d { degrade exp(%s) fail exp(0.2) wearout exp(1) maintain exp(1) repair"
                  + " exp(2) }%n",
              i,
              0.5 + 0.5 * i / count));
      if (i % 2 == 1) {
        branches.add("series(U" + (i - 1) + ", U" + i + ")");
      }
    }
    return text.append(branches).toString();
  }
}
