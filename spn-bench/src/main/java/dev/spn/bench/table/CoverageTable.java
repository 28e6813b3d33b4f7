package dev.spn.bench.table;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** How often the simulator's intervals hold the truth, over the seeds from 1 on. */
public final class CoverageTable {
  private static final String QUEUE =
      """
      param load = 0.5
      place Jobs
      transition arrive: -> Jobs @ exp(load)
      transition serve: Jobs -> @ exp(1)
      measure jobs = steady(#Jobs)
      """;

  private static final List<String> MEASURES =
      List.of("steady(!up)", "mttf(up)", "mdt(up)", "unreliability(up, 1e4)");

  private final Spn spn = Spn.load();
  private final int seeds;
  private final double precision;
  private final boolean rare;
  private final PrintWriter out;

  /** A model with one measure, and its true value. */
  private record Problem(Model model, String measure, double truth) {}

  /**
   * How one seed's interval compares with the truth. A refusal counts as too low, and as warned of.
   */
  private record Outcome(
      boolean isTooLow, boolean isTooHigh, boolean isFarOff, boolean hasWarning, long firings) {}

  /** Simulates with the seeds 1 to {@code seeds}; with {@code rare}, by the rare-event solver. */
  public CoverageTable(int seeds, double precision, boolean rare, PrintWriter out) {
    this.rare = rare;
    this.seeds = seeds;
    this.precision = precision;
    this.out = out;
  }

  /** Takes the measurements, and prints each row as it is done. */
  public void print(Path examples) {
    printHeader();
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

  /** The same for statistics of quantities, and {@code until}. */
  public void printQuestions(Path examples) {
    printHeader();
    Model web = spn.read(examples.resolve("web-service.spn"));
    Model plant = spn.read(examples.resolve("compressors.spn"));
    Model queue =
        spn.parse(QUEUE.replace("place Jobs", "place Jobs capacity 200")).with("load", 0.8);
    asked("web, mean response", web, "mean(response(Wait, App, Db))");
    asked("web, 99% response", web, "quantile(response(Wait, App, Db), 0.99)");
    asked("queue, 95% response", queue, "quantile(response(Jobs), 0.95)");
    asked("queue, tail of response", queue, "tail(response(Jobs), 10)");
    asked("queue, variance of jobs", queue, "variance(#Jobs)");
    asked("queue, until", queue, "until(#Jobs < 5, #Jobs == 4, 5, 10)");
    asked("plant, 10% of loss", plant, "quantile(1 - total(flow, year) / year, 0.1)");
    asked("plant, variance of total", plant, "variance(total(flow, year))");
    asked("plant, B10 life", plant, "quantile(lifetime(#Up > 0), 0.1)");
    asked("plant, tail of count", plant, "tail(count(fail, year), 12)");
  }

  private void asked(String title, Model model, String measure) {
    solved(title, model.withMeasure("m", spn.formula(Source.of("m", measure))), "m");
  }

  private void printHeader() {
    out.printf(
        "%-24s %12s %6s %8s %8s %8s %8s %12s %16s%n",
        "measure",
        "truth",
        "seeds",
        "held",
        "too low",
        "too high",
        "warned",
        "silent 2x",
        "firings a seed");
  }

  private void printRare(Path examples) {
    row("random plants", Double.NaN, this::smallPlant);
    row("one general delay", Double.NaN, this::plantWithGeneralDelay);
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
    new CoverageTable(Math.max(1, seeds / 4), precision, rare, out).printCostly(examples);
  }

  /** Each seed of these takes seconds. */
  private void printCostly(Path examples) {
    row("five parts in series", Double.NaN, this::largePlant);
    solved(
        "M/D/1/K loss",
        spn.read(examples.resolve("md1k.spn")).with("K", 20).with("lambda", 0.5),
        "loss");
  }

  private Problem smallPlant(long seed) {
    return solved(
        RandomDependabilityModel.markovian(seed, 1 + (int) (seed % 3)), seed % MEASURES.size());
  }

  /** The numerical solver for general delays has no measures with a time. */
  private Problem plantWithGeneralDelay(long seed) {
    return solved(RandomDependabilityModel.withGeneralDelay(seed), seed % (MEASURES.size() - 1));
  }

  /** The parts are independent, so each is solved by itself. */
  private Problem largePlant(long seed) {
    List<String> parts = RandomDependabilityModel.parts(seed, 5);
    double logAvailability = 0;
    StringJoiner up = new StringJoiner(" && ", "measure m = steady(!(", "))");
    for (int i = 0; i < parts.size(); i++) {
      logAvailability += Math.log1p(-solved(parts.get(i) + "let up = up" + i + "\n", 0).truth);
      up.add("up" + i);
    }
    return new Problem(spn.parse(String.join("", parts) + up), "m", -Math.expm1(logAvailability));
  }

  private Problem solved(String net, long measure) {
    Model model = spn.parse(net + "measure m = " + MEASURES.get((int) measure));
    return new Problem(model, "m", spn.solve(model).get("m").value());
  }

  private void solved(String title, Model model, String measure) {
    row(title, model.only(measure), measure, spn.solve(model.only(measure)).get(measure).value());
  }

  private void row(String title, Model model, String measure, double truth) {
    row(title, truth, seed -> new Problem(model, measure, truth));
  }

  /** The truth is NaN where each seed has a model of its own. */
  private void row(String title, double truth, LongFunction<Problem> problems) {
    List<Outcome> all =
        LongStream.rangeClosed(1, seeds)
            .parallel()
            .mapToObj(seed -> estimate(problems.apply(seed), seed))
            .toList();
    out.printf(
        Locale.ROOT,
        "%-24s %12s %6d %7.1f%% %8d %8d %8d %12d %,16.0f%n",
        title,
        Double.isNaN(truth) ? "" : String.format(Locale.ROOT, "%.6g", truth),
        seeds,
        100.0 * (double) count(all, one -> !one.isTooLow && !one.isTooHigh) / seeds,
        count(all, Outcome::isTooLow),
        count(all, Outcome::isTooHigh),
        count(all, Outcome::hasWarning),
        count(all, one -> one.isFarOff && !one.hasWarning),
        all.stream().mapToLong(Outcome::firings).average().orElseThrow());
    out.flush();
  }

  private Outcome estimate(Problem problem, long seed) {
    Options.Builder options =
        Options.builder()
            .threads(1)
            .precision(precision)
            .seed(seed)
            .solver(rare ? "rare-event" : Simulator.SOLVER);
    try {
      Results results = spn.solve(problem.model, options.build());
      Estimate estimate = results.get(problem.measure);
      double ratio = estimate.value() / problem.truth;
      return new Outcome(
          estimate.upper() < problem.truth,
          estimate.lower() > problem.truth,
          !(ratio > 0.5 && ratio < 2),
          !results.warnings().isEmpty(),
          results.firings().orElse(0));
    } catch (AnalysisException refusal) {
      return new Outcome(true, false, true, true, 0);
    }
  }

  private static long count(List<Outcome> outcomes, Predicate<Outcome> test) {
    return outcomes.stream().filter(test).count();
  }
}
