package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.PlotFlag;
import dev.spn.cli.option.SweepAxis;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.SweepView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import java.util.List;
import java.util.Map;

/** The command {@code spn sweep}. */
final class SweepCommand extends SolvingCommand {
  private final PlotFlag plot = new PlotFlag(grammar);

  private final Flag<List<String>> axes =
      grammar.nonEmptyList(
          0,
          "--over NAME=VALUES",
          String.class,
          "A parameter's values: a list 1,2,5, a range FROM:TO:STEP, or FROM:TO:xFACTOR. The first"
              + " parameter varies slowest.");

  SweepCommand() {
    describe(
        "Solve the model at each point of a grid of parameters.",
        "  spn sweep examples/retrial.spn --over eta=0.1,0.6,1 --over mu=2:4:0.5 -m A",
        "  spn sweep examples/k-of-n.spn --over lambda=1e-6:1e-2:x10 --plot lambda.svg");
  }

  @Override
  View run(Spn spn, Console console) {
    Map<String, List<Double>> grid = SweepAxis.grid(spn, axes.get(), parameters.get());
    Options options = options(console).build();
    Model model = readWithMeasures(spn, options).withWarnings(SweepAxis.commaWarnings(axes.get()));
    plot.check(this::requireWritable);
    List<SweepPoint> points = spn.sweep(model, grid, options);
    if (points.stream().allMatch(SweepPoint.Failed.class::isInstance)) {
      RuntimeException first = ((SweepPoint.Failed) points.get(0)).failure();
      if (points.stream().allMatch(point -> point.anyResults().isEmpty())) {
        throw first;
      }
      deferredFailure = first;
    }
    plot.write(file -> spn.plotSweep(points, file))
        .forEach(warning -> console.error("warning: " + warning));
    return new SweepView(model.name(), points, options);
  }
}
