package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.PlotFlag;
import dev.spn.cli.option.ProbabilityFlags;
import dev.spn.cli.option.SimulationFlags;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.ResultsView;
import dev.spn.cli.output.SampleTable;
import dev.spn.cli.output.TraceTable;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import dev.spn.core.file.AtomicFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The command {@code spn simulate}. */
final class SimulateCommand extends MeasuringCommand {
  private final SimulationFlags simulation = new SimulationFlags(grammar);
  private final ProbabilityFlags probabilities = new ProbabilityFlags(grammar);
  private final PlotFlag plot = new PlotFlag(grammar);

  private final Flag<Path> trace =
      grammar.option(
          12,
          "--trace FILE",
          Path.class,
          "Write one path as CSV: each firing, the marking and the running measures. It ends at"
              + " --until, or else after 10,000 firings.");

  private final Flag<Path> samples =
      grammar.option(
          12,
          "--samples FILE",
          Path.class,
          "Write a row of CSV for each replication, with the value of each quantity.");

  SimulateCommand() {
    describe(
        "Estimate the model's measures by simulation, with confidence intervals.",
        "  spn simulate examples/mg1.spn --precision 0.003",
        "  spn simulate examples/mm1.spn --trace path.csv --until 1000",
        "  spn simulate examples/retrial.spn -m MTTF --replications 10000 --seed 7");
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = probabilities.addTo(simulation.addTo(options(console))).build();
    Model model = readWithMeasures(spn, options);
    probabilities.check(this::requireWritable);
    plot.check(this::requireWritable);
    samples.value().ifPresent(path -> requireWritable("--samples", path));
    List<String> warnings = new ArrayList<>(simulation.unusedFlagWarnings(true));
    if (trace.isPresent()) {
      requireWritable("--trace", trace.get());
      // First, so that it is there to look at if the estimate fails.
      TraceTable table = new TraceTable(spn.study(model, options).simulation(), options);
      AtomicFile.write(trace.get(), table::write);
      table.whyCutShort().ifPresent(warnings::add);
    }
    warningsSoFar.addAll(warnings);
    Results results =
        samples.isPresent()
            ? simulateWithSamples(spn, model, options)
            : answered(() -> spn.simulate(model, options));
    probabilities.write(results, console);
    Options simulating = options.toBuilder().solver(Simulator.SOLVER).build();
    warnings.addAll(
        plot.write(file -> spn.plot(toPlot(spn, model, results, simulating), file, options)));
    return new ResultsView(results, options, warnings);
  }

  private Results simulateWithSamples(Spn spn, Model model, Options options) {
    List<Results> results = new ArrayList<>();
    AtomicFile.write(
        samples.get(),
        out -> {
          SampleTable table = new SampleTable(out);
          try {
            results.add(
                answered(() -> spn.simulate(model, options.toBuilder().samples(table).build())));
          } catch (UncheckedIOException e) {
            throw e.getCause();
          }
          table.flush();
        });
    return results.get(0);
  }
}
