package dev.spn.core;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.api.service.Unfolder;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.file.AtomicFile;
import dev.spn.core.language.FormulaParser;
import dev.spn.core.run.Catalogue;
import dev.spn.core.run.Run;
import dev.spn.core.run.Sweep;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Reads, solves and writes models. One instance serves any number of threads.
 *
 * <pre>{@code
 * Spn spn = Spn.load();
 * Model model = spn.read(Path.of("manufacturing.spn")).with("k", 5);
 * Estimate output = spn.solve(model).get("output");
 * }</pre>
 *
 * <p>A bad model or request throws a {@link ModelException}. A sound model that cannot be analysed
 * as asked throws an {@link AnalysisException}. Interrupting the calling thread ends the work with
 * a {@link CancellationException}.
 */
public final class Spn {
  private final Catalogue catalogue;

  private Spn(Catalogue catalogue) {
    this.catalogue = catalogue;
  }

  /**
   * With the plugins on the class or module path, and these besides, which replace any of their
   * name.
   */
  public static Spn load(Plugin... more) {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    return new Spn(
        new Catalogue(loader == null ? Spn.class.getClassLoader() : loader, List.of(more)));
  }

  /** The version of this library. */
  public static String version() {
    try (InputStream in = Spn.class.getResourceAsStream("version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The plugins that are loaded. */
  public Plugins plugins() {
    return catalogue;
  }

  /** Reads a model file of any format that a plugin knows. */
  public Model read(Path file) {
    return read(Source.of(file), Options.defaults());
  }

  /** Reads a model from its text. */
  public Model parse(String text) {
    return read(Source.of("model.spn", text), Options.defaults());
  }

  /** Reads a model. The format is told from the content, and failing that from the extension. */
  public Model read(Source source, Options options) {
    return new Formats(catalogue)
        .read(
            source,
            importer -> {
              Run run = new Run(catalogue, options);
              return run.execute(() -> importer.read(source, run)).withWarnings(run.warnings());
            });
  }

  /** The model of a coloured net that was built in Java. */
  public Model unfold(ColouredNet net) {
    return new Run(catalogue, Options.defaults()).service(Unfolder.class).model(net);
  }

  /** Parses a formula, for {@link Model#with(String, Formula)} or {@link Model#withMeasure}. */
  public Formula formula(Source text) {
    return FormulaParser.parse(text.text(), new Location(text, 1, 1, 0));
  }

  /**
   * Writes a model in the format of the file's extension. The file is whole or untouched.
   *
   * @return warnings of what the format loses
   */
  public List<String> write(Model model, Path file) {
    return write(model, file, new Formats(catalogue).exporterName(file), Options.defaults());
  }

  /**
   * Writes a model with the exporter of this name, or by the extension if that is null.
   *
   * @return warnings of what the format loses
   */
  public List<String> write(Model model, Path file, @Nullable String format, Options options) {
    Exporter exporter =
        catalogue.require(
            Exporter.class,
            "format",
            format == null ? new Formats(catalogue).exporterName(file) : format);
    Run run = new Run(catalogue, options);
    model.warnings().forEach(run::warn);
    // A wanted measure may name any other, so the file gets them all.
    Model whole =
        model.only(
            model.measures().stream().map(measure -> measure.name().text()).toArray(String[]::new));
    return run.execute(
        () -> {
          AtomicFile.write(file, out -> exporter.write(whole, out, run));
          return run.warnings();
        });
  }

  /** Computes the model's measures, each by the best solver, to the default tolerance. */
  public Results solve(Model model) {
    return solve(model, Options.defaults());
  }

  /** Computes the model's measures. */
  public Results solve(Model model, Options options) {
    return study(model, options).solve();
  }

  /** Estimates the model's measures by simulation, to the default precision. */
  public Results simulate(Model model) {
    return simulate(model, Options.defaults());
  }

  /** Estimates the model's measures by simulation, whatever solver the options name. */
  public Results simulate(Model model, Options options) {
    if (catalogue.find(Solver.class, Simulator.SOLVER).isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "no simulator is loaded",
          "add dev.spn:spn-sim to the dependencies");
    }
    return solve(model, options.toBuilder().solver(Simulator.SOLVER).build());
  }

  /**
   * Solves the model at each point of a grid, in parallel. A point that fails loses no other. The
   * time limit is for the whole sweep.
   *
   * @param grid the values of each parameter; the first in the map's order varies slowest
   */
  public List<SweepPoint> sweep(Model model, Map<String, List<Double>> grid, Options options) {
    return new Sweep(catalogue, model, grid, options).solve();
  }

  /** Starts a study, for several questions that share one state space. */
  public Study study(Model model, Options options) {
    return new Study(catalogue, model, options);
  }
}
