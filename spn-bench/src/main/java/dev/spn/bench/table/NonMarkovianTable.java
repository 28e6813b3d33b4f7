package dev.spn.bench.table;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.bench.timing.RatioPrinter;
import dev.spn.core.Spn;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/**
 * What the rare-event, Markov regenerative and fluid solvers cost, and how far the fluid limit is
 * off.
 */
public final class NonMarkovianTable {
  private static final int SEEDS = 9;

  /** Beyond this size, the manufacturing net is simulated. */
  private static final int LARGEST_SOLVED = 10;

  private static final String LINE =
      """
      place A capacity 46, B capacity 46, C capacity 46
      transition a: -> A @ exp(0.9)
      transition b: A -> B @ exp(1.1)
      transition c: B -> C @ TIMING
      transition d: C -> @ exp(1.2)
      measure jobs = steady(#A + #B + #C)
      """;

  private static final Options FLUID = Options.builder().solver("fluid").build();

  private final Spn spn = Spn.load();
  private final Path examples;
  private final PrintWriter out;

  /** Reads its models from the folder of examples. */
  public NonMarkovianTable(Path examples, PrintWriter out) {
    this.examples = examples;
    this.out = out;
  }

  /** Takes the measurements, and prints each row as it is done. */
  public void print() throws IOException, InterruptedException {
    RatioPrinter ratios = new RatioPrinter(out);
    Model voting = spn.read(examples.resolve("k-of-n.spn")).with("n", 5);
    for (String measure : List.of("U", "MTTF")) {
      // With these rates, the unavailability is 1e-15 and 1e-6.
      ratios.row(
          "rare-event, k-of-n " + measure + " at U = 1e-15 / 1e-6, thousand firings",
          1,
          () -> work(voting.only(measure).with("lambda", 1.19e-4)),
          () -> work(voting.only(measure).with("lambda", 2.17e-2)));
    }
    againstExponential(ratios, "a line of 103,823 markings", LINE, 1);
    String plant = Files.readString(examples.resolve("manufacturing.spn"));
    againstExponential(
        ratios,
        "manufacturing k=6",
        plant.replace("k = 1", "k = 6").replace("exp(mu) servers inf", "TIMING"),
        0.125);
    Model manufacturing = spn.read(examples.resolve("manufacturing.spn"));
    milliseconds(manufacturing, FLUID, 500);
    ratios.row(
        "fluid, manufacturing k=1,000,000 / k=10, ms for 100 solutions",
        11,
        () -> milliseconds(manufacturing.with("k", 1e6), FLUID, 100),
        () -> milliseconds(manufacturing.with("k", 10), FLUID, 100));
    printFluidErrors(manufacturing);
  }

  /** Thousands of firings, pilot runs included, as the mean over some seeds. */
  private double work(Model model) {
    Options.Builder options = Options.builder().solver("rare-event").precision(0.05);
    return LongStream.rangeClosed(1, SEEDS)
            .map(seed -> spn.solve(model, options.seed(seed).build()).firings().orElseThrow())
            .average()
            .orElseThrow()
        / 1e3;
  }

  private void againstExponential(RatioPrinter ratios, String title, String text, double delay)
      throws IOException, InterruptedException {
    Model fixed = spn.parse(text.replace("TIMING", "det(" + delay + ")"));
    Model twin = spn.parse(text.replace("TIMING", "exp(" + 1 / delay + ")"));
    milliseconds(twin, Options.defaults(), 3);
    ratios.row(
        "mrgp, " + title + " / its twin, ms",
        () -> milliseconds(fixed, Options.builder().solver("mrgp").build(), 1),
        () -> milliseconds(twin, Options.defaults(), 1));
  }

  private double milliseconds(Model model, Options options, int times) {
    long start = System.nanoTime();
    for (int i = 0; i < times; i++) {
      spn.solve(model, options);
    }
    return (System.nanoTime() - start) / 1e6;
  }

  private void printFluidErrors(Model manufacturing) {
    out.printf(
        "%n%3s %10s %10s %8s %10s %10s %8s%n",
        "k", "output", "fluid", "error", "freeTools", "fluid", "error");
    for (int k = 1; k <= 20; k++) {
      Model model = manufacturing.with("k", k);
      Results truth =
          k <= LARGEST_SOLVED
              ? spn.solve(model)
              : spn.simulate(model, Options.builder().precision(2e-4).build());
      Results fluid = spn.solve(model, FLUID);
      out.printf("%3d", k);
      for (String measure : List.of("output", "freeTools")) {
        double exact = truth.get(measure).value();
        double relaxed = fluid.get(measure).value();
        out.printf(
            Locale.ROOT, " %10.4f %10.4f %+7.2f%%", exact, relaxed, 100 * (relaxed / exact - 1));
      }
      out.println(truth.warnings().isEmpty() ? "" : " " + truth.warnings());
    }
  }
}
