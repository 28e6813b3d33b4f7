package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.PlotFlag;
import dev.spn.cli.option.ProbabilityFlags;
import dev.spn.cli.option.SimulationFlags;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.ResultsView;
import dev.spn.cli.output.TraceTable;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import dev.spn.core.file.AtomicFile;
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
    List<String> warnings = new ArrayList<>(simulation.unusedFlagWarnings(true));
    if (trace.isPresent()) {
      requireWritable("--trace", trace.get());
      // First, so that it is there to look at if the estimate fails.
      TraceTable table = new TraceTable(spn.study(model, options).simulation(), options);
      AtomicFile.write(trace.get(), table::write);
      table.whyCutShort().ifPresent(warnings::add);
    }
    warningsSoFar.addAll(warnings);
    Results results = answered(() -> spn.simulate(model, options));
    probabilities.write(results, console);
    warnings.addAll(plot.write(file -> spn.plot(results, file, options)));
    return new ResultsView(results, options, warnings);
  }
}
