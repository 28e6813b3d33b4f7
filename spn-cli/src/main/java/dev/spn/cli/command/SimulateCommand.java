package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Estimate the model's measures by simulation, with confidence intervals.",
    footer = {
      "  spn simulate examples/mg1.spn --precision 0.003",
      "  spn simulate examples/mm1.spn --trace path.csv --until 1000",
      "  spn simulate examples/retrial.spn -m MTTF --replications 10000 --seed 7"
    })
final class SimulateCommand extends MeasuringCommand {
  @Mixin final SimulationFlags simulation = new SimulationFlags();
  @Mixin final ProbabilityFlags probabilities = new ProbabilityFlags();
  @Mixin final PlotFlag plot = new PlotFlag();

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      order = 12,
      description =
          "Write one path as CSV: each firing, the marking and the running measures. It ends at"
              + " --until, or else after 10,000 firings.")
  @Nullable Path trace;

  @Override
  View run(Spn spn, Console console) {
    Options options = probabilities.addTo(simulation.addTo(options(console))).build();
    Model model = readWithMeasures(spn, options);
    probabilities.check(this::requireWritable);
    plot.check(this::requireWritable);
    List<String> warnings = new ArrayList<>(simulation.unusedFlagWarnings(true));
    if (trace != null) {
      requireWritable("--trace", trace);
      // First, so that it is there to look at if the estimate fails.
      TraceTable table = new TraceTable(spn.study(model, options).simulation(), options);
      AtomicFile.write(trace, table::write);
      table.whyCutShort().ifPresent(warnings::add);
    }
    warningsSoFar.addAll(warnings);
    Results results = answered(() -> spn.simulate(model, options));
    probabilities.write(results, console);
    warnings.addAll(plot.write(file -> spn.plot(results, file, options)));
    return new ResultsView(results, options, warnings);
  }
}
