package dev.spn.bench.jmh;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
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

/**
 * Pairs of jobs, of which the first should cost little more than the second: curves, sweeps, proved
 * bounds and more levels. Each includes exploration.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@State(Scope.Benchmark)
public class DependabilityBenchmarks {
  private static final String UP = "#P9 < 10";
  private static final List<Double> RATES =
      IntStream.range(0, 100).mapToObj(i -> 0.5 + i / 100.0).toList();

  private final Spn spn = Spn.load();
  private final Model factory = spn.read(Path.of(Workload.MANUFACTURING)).with("k", 5);
  private final Model curve = asking("reliability(" + UP + ", range(1, 100, 1))");
  private final Model point = asking("reliability(" + UP + ", 100)");
  private final Model mttf = asking("mttf(" + UP + ")");
  private final Model retrial = spn.read(Path.of("examples/retrial.spn")).only("A", "MTTF");
  private final Model stiffPlant = stiffPlant();
  private final Options certified = Options.builder().certify(true).build();

  /** Nine units that trip and restart within seconds, and fail and are mended within days. */
  private Model stiffPlant() {
    StringBuilder text = new StringBuilder();
    for (int unit = 1; unit <= 9; unit++) {
      text.append(
          """
          place Up%1$d = 1, Tripped%1$d, Down%1$d
          transition trip%1$d: Up%1$d -> Tripped%1$d @ exp(0.1)
          transition restart%1$d: Tripped%1$d -> Up%1$d @ exp(100)
          transition fail%1$d: Up%1$d -> Down%1$d @ exp(0.001 * %1$d)
          transition mend%1$d: Down%1$d -> Up%1$d @ exp(0.02)
          """
              .formatted(unit));
    }
    return spn.parse(text + "measure output = accumulated(#Up1 * #Up9, 8)");
  }

  /** A transient measure of a stiff chain of 19,683 states, as {@code auto} solves it. */
  @Benchmark
  public Results stiffTransient() {
    return spn.solve(stiffPlant);
  }

  /** The same by uniformization. */
  @Benchmark
  public Results stiffTransientByUniformization() {
    return spn.solve(stiffPlant, Options.builder().solver("uniformization").build());
  }

  private Model asking(String measure) {
    return factory.withMeasure("m", spn.formula(Source.of("m", measure))).only("m");
  }

  /** A reliability curve of 100 points. */
  @Benchmark
  public Results curve() {
    return spn.solve(curve);
  }

  /** Its last point alone. */
  @Benchmark
  public Results lastPoint() {
    return spn.solve(point);
  }

  /** A sweep over 100 rates. */
  @Benchmark
  public List<SweepPoint> sweep() {
    return spn.sweep(factory, Map.of("mu", RATES), Options.defaults());
  }

  /** The same points, one by one. */
  @Benchmark
  public List<Double> separateSolves() {
    return RATES.stream()
        .map(mu -> spn.solve(factory.with("mu", mu)).get("output").value())
        .toList();
  }

  /** Long-run measures with proved bounds. */
  @Benchmark
  public Results certifiedLongRun() {
    return spn.solve(factory, certified);
  }

  /** The same with estimated bounds. */
  @Benchmark
  public Results plainLongRun() {
    return spn.solve(factory);
  }

  /** An MTTF with proved bounds. */
  @Benchmark
  public Results certifiedMttf() {
    return spn.solve(mttf, certified);
  }

  /** The same with estimated bounds. */
  @Benchmark
  public Results plainMttf() {
    return spn.solve(mttf);
  }

  /** The retrial system with 20,000 levels. */
  @Benchmark
  public Results manyLevels() {
    return levels(20_000);
  }

  /** The retrial system with 2,000 levels. */
  @Benchmark
  public Results fewLevels() {
    return levels(2_000);
  }

  private Results levels(int count) {
    return spn.solve(retrial.with("M", count), Options.builder().solver("levels").build());
  }
}
