package dev.spn.cli;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.ProbabilityTable;
import dev.spn.cli.output.ResultsView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import dev.spn.core.file.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Compute the model's measures, each by the best solver.",
    footer = {
      "  spn solve examples/manufacturing.spn -p k=5 --certify",
      "  spn solve examples/retrial.spn -m A -m 'reliability(up, range(0, 10, 1))'",
      "  spn solve examples/k-of-n.spn --probabilities states.csv --time 10"
    })
final class SolveCommand extends SolvingAction {
  @Option(
      names = "--probabilities",
      paramLabel = "FILE",
      order = 13,
      description = "Write each marking's probability and mean residence time, as CSV.")
  @Nullable Path probabilities;

  @Option(
      names = "--time",
      paramLabel = "T",
      order = 14,
      description = "The time of those probabilities (default: the long run).")
  @Nullable Double time;

  @Override
  View run(Spn spn, Console console) {
    if (time != null && probabilities == null) {
      throw new ModelException(
          Location.NONE,
          "--time is the time of --probabilities, which is not given",
          "a measure takes its own time, as in -m 'at(#P, " + Names.number(time) + ")'");
    }
    Options.Builder builder = options(console).probabilities(probabilities != null);
    Options options = (time == null ? builder : builder.probabilitiesAt(time)).build();
    Model model = readWithMeasures(spn, options);
    if (probabilities != null) {
      requireNotTheModel(probabilities);
      AtomicFile.requireWritable(probabilities);
    }
    Results results = spn.solve(model, options);
    if (probabilities != null) {
      AtomicFile.write(
          probabilities,
          out -> ProbabilityTable.write(results.probabilities().orElseThrow(), out, console));
    }
    return new ResultsView(results, options.tolerance());
  }

  private void requireNotTheModel(Path output) {
    try {
      if (Files.exists(output) && Files.isSameFile(output, file)) {
        throw new ModelException(
            Location.NONE,
            "--probabilities would overwrite the model " + file,
            "name another file");
      }
    } catch (IOException e) {
      throw new ModelException(
          Location.NONE, output + ": cannot be written: " + e.getMessage(), "");
    }
  }
}
