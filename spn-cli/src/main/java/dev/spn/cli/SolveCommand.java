package dev.spn.cli;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.ProbabilityTable;
import dev.spn.cli.output.ResultsView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import dev.spn.core.file.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Compute the model's measures, each by the best solver.",
    footer = {
      "  spn solve examples/manufacturing.spn -p k=5",
      "  spn solve examples/retrial.spn -m A -p eta=0.3 --format json",
      "  spn solve examples/k-of-n.spn -m 'steady(#Down)' --probabilities states.csv"
    })
final class SolveCommand extends ExploringAction {
  @Option(
      names = "-m",
      paramLabel = "MEASURE",
      order = 2,
      description = "Compute only the measures so given: NAME, NAME=FORMULA or FORMULA.")
  List<String> measures = new ArrayList<>();

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      order = 10,
      description = "Use this solver (default: auto).")
  String solver = "auto";

  @Option(
      names = "--tolerance",
      paramLabel = "X",
      order = 11,
      description = "The relative error allowed in each measure (default: 1e-9).")
  @Nullable Double tolerance;

  @Option(
      names = "--probabilities",
      paramLabel = "FILE",
      order = 12,
      description = "Write each marking's probability and mean residence time, as CSV.")
  @Nullable Path probabilities;

  @Override
  View run(Spn spn, Console console) {
    Options.Builder builder = options(console).solver(solver).probabilities(probabilities != null);
    Options options = (tolerance == null ? builder : builder.tolerance(tolerance)).build();
    Model model = withMeasures(spn, read(spn, options));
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

  private Model withMeasures(Spn spn, Model read) {
    Model model = read;
    List<String> names = new ArrayList<>();
    for (String text : measures) {
      Assignment measure = read.wantedMeasures().contains(text) ? null : measure(spn, text);
      if (measure == null) {
        names.add(text);
      } else if (names.contains(measure.name())) {
        throw new ModelException(
            Location.NONE, "-m names " + Names.quote(measure.name()) + " twice", "rename one");
      } else {
        model = model.withMeasure(measure.name(), measure.value());
        names.add(measure.name());
      }
    }
    return names.isEmpty() ? model : model.only(names.toArray(new String[0]));
  }

  /**
   * The measure that a text defines, or null if it is only a name. A bare formula is its own name.
   */
  private static @Nullable Assignment measure(Spn spn, String text) {
    Optional<Assignment> named = Assignment.parse(spn, "-m", text);
    if (named.isPresent()) {
      return named.get();
    }
    Formula formula = spn.formula(Source.of("-m", text));
    return formula instanceof Formula.Name ? null : new Assignment(text, formula);
  }
}
