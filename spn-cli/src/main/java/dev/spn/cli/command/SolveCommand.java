package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.PlotFlag;
import dev.spn.cli.option.ProbabilityFlags;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.CrossCheckView;
import dev.spn.cli.output.ResultsView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import java.util.ArrayList;
import java.util.List;

/** The command {@code spn solve}. */
final class SolveCommand extends SolvingCommand {
  private final ProbabilityFlags probabilities = new ProbabilityFlags(grammar);
  private final PlotFlag plot = new PlotFlag(grammar);

  private final Flag<Boolean> crossCheck =
      grammar.toggle(
          15,
          "--cross-check",
          "Simulate too, and show whether each interval holds the numerical value.");

  SolveCommand() {
    describe(
        "Compute the model's measures, each by the best solver.",
        "  spn solve examples/manufacturing.spn -p k=5 --certify",
        "  spn solve examples/retrial.spn -m A -m 'reliability(up, range(0, 10, 1))'",
        "  spn solve examples/k-of-n.spn --probabilities states.csv --time 10",
        "  spn solve examples/retrial.spn --cross-check");
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = probabilities.addTo(options(console)).build();
    Model model = readWithMeasures(spn, options);
    probabilities.check(this::requireWritable);
    plot.check(this::requireWritable);
    Results results = answered(() -> spn.solve(model, options));
    probabilities.write(results, console);
    List<String> warnings =
        new ArrayList<>(
            plot.write(file -> spn.plot(toPlot(spn, model, results, options), file, options)));
    warnings.addAll(
        simulation.unusedFlagWarnings(crossCheck.get() || results.firings().isPresent()));
    if (solver.setsTolerance() && results.firings().isPresent()) {
      warnings.add("--tolerance does not apply to what was simulated; --precision does");
    }
    if (!crossCheck.get()) {
      return new ResultsView(results, options, warnings);
    }
    warnings.forEach(warning -> console.error("warning: " + warning));
    List<String> numerical =
        results.answers().keySet().stream()
            .filter(name -> !String.valueOf(results.solvers().get(name)).contains(Simulator.SOLVER))
            .toList();
    if (numerical.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "there is no numerical value to check"
              + results.warnings().stream().findFirst().map(why -> ": " + why).orElse(""),
          "leave out --cross-check");
    }
    Model checked =
        numerical.size() == results.answers().size()
                && (deferredFailure == null || model.measures().isEmpty())
            ? model
            : model.only(numerical.toArray(new String[0]));
    Results simulated =
        answered(
            () ->
                spn.simulate(
                    checked, options.toBuilder().certify(false).probabilities(false).build()));
    return new CrossCheckView(results, simulated, options);
  }
}
