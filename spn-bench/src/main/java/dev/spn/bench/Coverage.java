package dev.spn.bench;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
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
  private final PrintWriter out;

  Coverage(int seeds, double precision, PrintWriter out) {
    this.seeds = seeds;
    this.precision = precision;
    this.out = out;
  }

  void print(Path examples) {
    out.printf(
        "%-24s %12s %8s %8s %8s %16s%n",
        "measure", "truth", "held", "too low", "too high", "firings a seed");
    solved("duplex MTTF", spn.read(examples.resolve("duplex.spn")), "MTTF");
    solved("retrial availability", spn.read(examples.resolve("retrial.spn")), "A");
    for (double load : new double[] {0.8, 0.95}) {
      row("M/M/1 at load " + load, spn.parse(QUEUE).with("load", load), "jobs", load / (1 - load));
    }
  }

  private void solved(String title, Model model, String measure) {
    row(title, model.only(measure), measure, spn.solve(model.only(measure)).get(measure).value());
  }

  private void row(String title, Model model, String measure, double truth) {
    Options.Builder options = Options.builder().threads(1).precision(precision);
    List<Options> each =
        LongStream.rangeClosed(1, seeds).mapToObj(seed -> options.seed(seed).build()).toList();
    List<Results> all = each.parallelStream().map(own -> spn.simulate(model, own)).toList();
    long low = all.stream().filter(results -> results.get(measure).upper() < truth).count();
    long high = all.stream().filter(results -> results.get(measure).lower() > truth).count();
    out.printf(
        Locale.ROOT,
        "%-24s %12.6f %7.1f%% %8d %8d %,16.0f%n",
        title,
        truth,
        100.0 * (double) (seeds - low - high) / seeds,
        low,
        high,
        all.stream().mapToLong(results -> results.firings().orElse(0)).average().orElseThrow());
    out.flush();
  }
}
