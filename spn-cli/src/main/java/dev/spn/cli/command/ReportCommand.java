package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.report.ReportRequest;
import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.cli.option.SweepAxis;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.View;
import dev.spn.cli.output.WrittenFileView;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Write one HTML page with the net, its measures, curves and checks.",
    footer = {
      "  spn report examples/manufacturing.spn -p k=3 -o report.html",
      "  spn report examples/retrial.spn --over eta=0.1:1:0.1 --over mu=1,2,4 -m A",
      "  spn report examples/plant.rbd --cross-check"
    })
final class ReportCommand extends SolvingCommand {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      order = 0,
      description = "The file to write (default: the model's name with .html, in this folder).")
  @Nullable Path output;

  @Option(
      names = "--over",
      paramLabel = "NAME=VALUES",
      order = 3,
      description =
          "Add a sweep, as in `sweep`. The first parameter runs along the axis, and the second has"
              + " a line for each value.")
  List<String> axes = new ArrayList<>();

  @Option(
      names = "--time",
      paramLabel = "T",
      order = 4,
      description = "The mission time of the cut sets (default for a diagram: the long run).")
  @Nullable Double time;

  @Option(
      names = "--cross-check",
      order = 15,
      description = "Simulate too, and show it converging to the numerical values.")
  boolean crossCheck;

  @Spec @Nullable CommandSpec spec;

  @Override
  boolean mayUse(Plugin plugin) {
    return true;
  }

  @Override
  View run(Spn spn, Console console) {
    Map<String, List<Double>> grid = SweepAxis.grid(spn, axes, List.of());
    Options.Builder builder = options(console);
    if (time != null) {
      builder.pluginOption("time", Names.number(time));
    }
    Options options = builder.build();
    Model model = readWithMeasures(spn, options).withWarnings(SweepAxis.commaWarnings(axes));
    Path target =
        output == null
            ? Path.of(
                String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "") + ".html")
            : output;
    requireWritable("-o", target);
    if (target.toString().matches("(?i)-|.*\\.(svg|pdf|png|docx?|json|csv|md)")) {
      throw new ModelException(
          Location.NONE,
          "a report is HTML, but the file is " + target,
          "end its name with .html; a browser prints it to PDF, and `convert` and --plot write"
              + " SVG");
    }
    ReportRequest request =
        ReportRequest.of(options).withCrossCheck(crossCheck).withCommand(command());
    for (Map.Entry<String, List<Double>> axis : grid.entrySet()) {
      request = request.over(axis.getKey(), axis.getValue());
    }
    return new WrittenFileView(target.toString(), spn.report(model, target, request));
  }

  /** The arguments as a POSIX shell would need them. */
  private String command() {
    return Objects.requireNonNull(spec)
        .root()
        .commandLine()
        .getParseResult()
        .originalArgs()
        .stream()
        .map(
            word -> word.matches("[\\w./:=,+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "spn ", ""));
  }
}
