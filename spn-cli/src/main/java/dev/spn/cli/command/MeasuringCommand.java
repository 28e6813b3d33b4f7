package dev.spn.cli.command;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.text.QuantileCurves;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.NamedFormula;
import dev.spn.core.Spn;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A command that computes measures. */
abstract class MeasuringCommand extends ExploringCommand {
  private final Flag<List<String>> measures =
      grammar.list(
          2,
          "-m MEASURE",
          String.class,
          "Compute only the measures so given: NAME, NAME=FORMULA or FORMULA.");

  @Override
  boolean mayUse(Plugin plugin) {
    return super.mayUse(plugin) || plugin instanceof Solver;
  }

  @Override
  List<String> commaWarnings() {
    List<String> warnings = new ArrayList<>(super.commaWarnings());
    warnings.addAll(commaWarnings("-m", measures.get()));
    return warnings;
  }

  /** The model with its parameters set, and the wanted measures. */
  final Model readWithMeasures(Spn spn, Options options) {
    Model read = read(spn, options);
    Model model = read;
    List<String> names = new ArrayList<>();
    for (String text : measures.get()) {
      NamedFormula measure = read.wantedMeasures().contains(text) ? null : measure(spn, text);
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

  /** The measures that have a value. If only some do, the failure of the others is deferred. */
  final Results answered(Supplier<Results> solving) {
    Results results;
    try {
      results = solving.get();
    } catch (ModelException | AnalysisException e) {
      results = PartialOutcome.of(e).results().orElseThrow(() -> e);
      deferredFailure = deferredFailure == null ? e : deferredFailure;
    }
    warningsSoFar.addAll(results.warnings());
    return results;
  }

  /**
   * The results to draw. Where a quantile has no curve to be marked on, they are found again with
   * one.
   */
  static Results toPlot(Spn spn, Model model, Results results, Options options) {
    try {
      return QuantileCurves.withCurves(model, results.net())
          .map(more -> spn.solve(more, options))
          .orElse(results);
    } catch (ModelException | AnalysisException e) {
      return results;
    }
  }

  /**
   * The measure that a text defines, or null if it is only a name. A bare formula is its own name.
   */
  private static @Nullable NamedFormula measure(Spn spn, String text) {
    Optional<NamedFormula> named = NamedFormula.parse(spn, "-m", text);
    if (named.isPresent()) {
      return named.get();
    }
    Formula formula = spn.formula(Source.of("-m", text));
    return formula instanceof Formula.Name ? null : new NamedFormula(text, formula);
  }
}
