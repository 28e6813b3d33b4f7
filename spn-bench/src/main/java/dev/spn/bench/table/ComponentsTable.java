package dev.spn.bench.table;

import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.bench.timing.RatioPrinter;
import dev.spn.core.Spn;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How the time of flattening grows with the number of instances. */
public final class ComponentsTable {
  private static final String PARTS =
      """
      component Pump(lambda, place Crew, mu = 1) {
        place Up = 1, Waiting, InRepair
        transition fail:   Up -> Waiting              @ exp(lambda)
        transition start:  Waiting + Crew -> InRepair @ immediate
        transition repair: InRepair -> Up + Crew      @ exp(mu)
        let working = #Up == 1
      }
      component Station(place Crew) {
        instance A = Pump(0.1, Crew), B = Pump(0.2, Crew), C = Pump(0.3, Crew)
        let working = A.working + B.working + C.working >= 2
      }
      place Fitters = 3
      """;

  private final Spn spn = Spn.load();

  /** Takes the measurements, and prints each row as it is done. */
  public void print(PrintWriter out) throws IOException, InterruptedException {
    RatioPrinter ratios = new RatioPrinter(out);
    row(ratios, "side by side", "Pump(0.1, Fitters)", 1);
    row(ratios, "nested", "Station(Fitters)", 4);
  }

  private void row(RatioPrinter ratios, String title, String call, int instancesEach)
      throws IOException, InterruptedException {
    Source large = model(call, 10_000 / instancesEach);
    Source small = model(call, 1_000 / instancesEach);
    for (int warmUp = 0; warmUp < 5; warmUp++) {
      milliseconds(large);
    }
    ratios.row(
        "10,000 instances " + title + " / 1,000, ms",
        11,
        () -> milliseconds(large),
        () -> milliseconds(small));
  }

  private static Source model(String call, int count) {
    return Source.of(
        "plant.spn",
        IntStream.range(0, count)
            .mapToObj(i -> "instance X" + i + " = " + call + "\n")
            .collect(Collectors.joining("", PARTS, "")));
  }

  /** From the text to the flat net. */
  private double milliseconds(Source source) {
    long start = System.nanoTime();
    spn.read(source, Options.defaults()).net();
    return (System.nanoTime() - start) / 1e6;
  }
}
