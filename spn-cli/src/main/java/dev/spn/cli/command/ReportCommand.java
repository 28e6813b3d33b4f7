package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.report.ReportRequest;
import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.SweepAxis;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.View;
import dev.spn.cli.output.WrittenFileView;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The command {@code spn report}. */
final class ReportCommand extends SolvingCommand {
  private final Flag<Path> output =
      grammar.option(
          0,
          "-o --output FILE",
          Path.class,
          "The file to write (default: the model's name with .html, in this folder).");

  private final Flag<List<String>> axes =
      grammar.list(
          3,
          "--over NAME=VALUES",
          String.class,
          "Add a sweep, as in `sweep`. The first parameter runs along the axis, and the second has"
              + " a line for each value.");

  private final Flag<Double> time =
      grammar.option(
          4,
          "--time T",
          Double.class,
          "The mission time of the cut sets (default for a diagram: the long run).");

  private final Flag<Boolean> crossCheck =
      grammar.toggle(
          15, "--cross-check", "Simulate too, and show it converging to the numerical values.");

  ReportCommand() {
    describe(
        "Write one HTML page with the net, its measures, curves and checks.",
        "  spn report examples/manufacturing.spn -p k=3 -o report.html",
        "  spn report examples/retrial.spn --over eta=0.1:1:0.1 --over mu=1,2,4 -m A",
        "  spn report examples/plant.rbd --cross-check");
  }

  @Override
  boolean mayUse(Plugin plugin) {
    return true;
  }

  @Override
  View run(Spn spn, Console console) {
    Map<String, List<Double>> grid = SweepAxis.grid(spn, axes.get(), List.of());
    Options.Builder builder = options(console);
    time.value().ifPresent(value -> builder.pluginOption("time", Names.number(value)));
    Options options = builder.build();
    Model model = readWithMeasures(spn, options).withWarnings(SweepAxis.commaWarnings(axes.get()));
    String stem = String.valueOf(file.get().getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    Path target = output.value().orElseGet(() -> Path.of(stem + ".html"));
    requireWritable("-o", target);
    if (target.toString().matches("(?i)-|.*\\.(svg|pdf|png|docx?|json|csv|md)")) {
      throw new ModelException(
          Location.NONE,
          "a report is HTML, but the file is " + target,
          "end its name with .html; a browser prints it to PDF, and `convert` and --plot write"
              + " SVG");
    }
    ReportRequest request =
        ReportRequest.of(options).withCrossCheck(crossCheck.get()).withCommand(command());
    for (Map.Entry<String, List<Double>> axis : grid.entrySet()) {
      request = request.over(axis.getKey(), axis.getValue());
    }
    return new WrittenFileView(target.toString(), spn.report(model, target, request));
  }

  /** The arguments as a POSIX shell would need them. */
  private String command() {
    return grammar.spec().root().commandLine().getParseResult().originalArgs().stream()
        .map(
            word -> word.matches("[\\w./:=,+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "spn ", ""));
  }
}
