package dev.spn.bench;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/** How often the simulator's intervals hold the truth, over the seeds from 1 on. */
final class Coverage {
  private static final String QUEUE =
      """
      param load = 0.5
      place Jobs
      transition arrive: -> Jobs @ exp(load)
      transition serve: Jobs -> @ exp(1)
      measure jobs = steady(#Jobs)
      """;

  private final Spn spn = Spn.load();
  private final int seeds;
  private final double precision;
  private final boolean rare;
  private final PrintWriter out;

  Coverage(int seeds, double precision, boolean rare, PrintWriter out) {
    this.rare = rare;
    this.seeds = seeds;
    this.precision = precision;
    this.out = out;
  }

  void print(Path examples) {
    out.printf(
        "%-24s %12s %8s %8s %8s %16s%n",
        "measure", "truth", "held", "too low", "too high", "firings a seed");
    if (rare) {
      printRare(examples);
      return;
    }
    solved("duplex MTTF", spn.read(examples.resolve("duplex.spn")), "MTTF");
    solved("retrial availability", spn.read(examples.resolve("retrial.spn")), "A");
    for (double load : new double[] {0.8, 0.95}) {
      row("M/M/1 at load " + load, spn.parse(QUEUE).with("load", load), "jobs", load / (1 - load));
    }
  }

  private void printRare(Path examples) {
    Model voting = spn.read(examples.resolve("k-of-n.spn")).with("n", 5).with("lambda", 1e-4);
    for (String measure : List.of("U", "MTTF", "F")) {
      solved("k-of-n " + measure, voting, measure);
    }
    Model retrial = spn.read(examples.resolve("retrial.spn")).with("eta", 1e-3).with("alpha", 1e-4);
    Formula down = spn.formula(Source.of("U", "steady(!up)"));
    Formula failed = spn.formula(Source.of("F", "unreliability(up, 100)"));
    solved("retrial U", retrial.withMeasure("U", down), "U");
    solved("retrial MTTF", retrial, "MTTF");
    solved("retrial F", retrial.withMeasure("F", failed), "F");
    solved(
        "M/D/1/K loss",
        spn.read(examples.resolve("md1k.spn")).with("K", 20).with("lambda", 0.5),
        "loss");
  }

  private void solved(String title, Model model, String measure) {
    row(title, model.only(measure), measure, spn.solve(model.only(measure)).get(measure).value());
  }

  private void row(String title, Model model, String measure, double truth) {
    Options.Builder options =
        Options.builder()
            .threads(1)
            .precision(precision)
            .solver(rare ? "rare-event" : Simulator.SOLVER);
    List<Options> each =
        LongStream.rangeClosed(1, seeds).mapToObj(seed -> options.seed(seed).build()).toList();
    List<Results> all = each.parallelStream().map(own -> spn.solve(model, own)).toList();
    long low = all.stream().filter(results -> results.get(measure).upper() < truth).count();
    long high = all.stream().filter(results -> results.get(measure).lower() > truth).count();
    out.printf(
        Locale.ROOT,
        "%-24s %12.6g %7.1f%% %8d %8d %,16.0f%n",
        title,
        truth,
        100.0 * (double) (seeds - low - high) / seeds,
        low,
        high,
        all.stream().mapToLong(results -> results.firings().orElse(0)).average().orElseThrow());
    out.flush();
  }
}
