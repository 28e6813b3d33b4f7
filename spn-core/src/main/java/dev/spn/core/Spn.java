package dev.spn.core;

import com.google.inject.Module;
import dev.spn.api.formula.Formula;
import dev.spn.api.link.Reporter;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Component;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import dev.spn.api.report.Chart;
import dev.spn.api.report.ReportRequest;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.api.service.Unfolder;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.discovery.PluginRegistry;
import dev.spn.core.file.AtomicFile;
import dev.spn.core.language.FormulaParser;
import dev.spn.core.language.StandardLibrary;
import dev.spn.core.run.Run;
import dev.spn.core.run.RunEnvironment;
import dev.spn.core.run.TaskRunner;
import dev.spn.core.sweep.ParameterSweep;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.Function;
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
 * a {@link CancellationException}. With each of these, {@link PartialOutcome#of} gives the warnings
 * so far, and the measures that do have a value.
 */
public final class Spn {
  private final PluginRegistry registry;

  private final RunEnvironment environment;

  private Spn(RunEnvironment environment) {
    this.environment = environment;
    this.registry = environment.registry();
  }

  /**
   * An instance with the plugins on the class or module path. Those given here are added, and
   * replace any of the same kind and name.
   */
  public static Spn load(Plugin... more) {
    Builder builder = builder();
    for (Plugin plugin : more) {
      builder.plugin(plugin);
    }
    return builder.build();
  }

  /**
   * A builder, for an instance with folders of plugins, an executor, or services of the caller's
   * own.
   */
  public static Builder builder() {
    return new Builder();
  }

  /** The version of this library. */
  public static String version() {
    return RunEnvironment.version();
  }

  /** Does a task of a {@link dev.spn.api.service.Cluster} on this machine, and gives the reply. */
  public static byte[] serve(byte[] task) {
    return TaskRunner.serve(
        task,
        folders -> {
          Builder builder = builder();
          folders.forEach(builder::pluginFolder);
          return builder.build().environment;
        });
  }

  /** The plugins that are loaded. */
  public Plugins plugins() {
    return registry;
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
    return new FormatSelection(registry)
        .read(
            source,
            importer -> {
              Run run = new Run(environment, options);
              return run.execute(() -> importer.read(source, run)).withWarnings(run.warnings());
            });
  }

  /** The model of a coloured net that was built in Java. */
  public Model unfold(ColouredNet net) {
    return new Run(environment, Options.defaults()).service(Unfolder.class).model(net);
  }

  /**
   * A component of the library, such as {@code StandbyGroup}, for {@code NetBuilder.instance}.
   *
   * @throws ModelException if there is none of this name
   */
  public Component component(String name) {
    return StandardLibrary.component(name, new Run(environment, Options.defaults()));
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
    return write(model, file, new FormatSelection(registry).exporterName(file), Options.defaults());
  }

  /**
   * Writes a model with the exporter of this name, or by the extension if that is null.
   *
   * @return warnings of what the format loses
   */
  public List<String> write(Model model, Path file, @Nullable String format, Options options) {
    Exporter exporter =
        registry.require(
            Exporter.class,
            "format",
            format == null ? new FormatSelection(registry).exporterName(file) : format);
    Run run = new Run(environment, options);
    model.warnings().forEach(run::warn);
    // A wanted measure may name any other, so the file gets them all.
    Model whole =
        run.cancellable(model)
            .only(
                model.measures().stream()
                    .map(measure -> measure.name().text())
                    .toArray(String[]::new));
    return run.execute(
        () -> {
          Cancellation cancellation = run.service(Cancellation.class);
          AtomicFile.write(
              file, out -> exporter.write(whole, new CancellableOutput(out, cancellation), run));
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
    if (registry.find(Solver.class, Simulator.SOLVER).isEmpty()) {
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
    return new ParameterSweep(environment, model, grid, options).solve();
  }

  /**
   * Solves the model, and writes an HTML report of it. It needs dev.spn:spn-report, as the plots
   * do.
   *
   * @return the warnings of the results, and of what the report leaves out
   */
  public List<String> report(Model model, Path file, ReportRequest request) {
    return draw(
        file,
        request.options(),
        reporter -> reporter.report(model, request, new ReportStudies(this)));
  }

  /**
   * Plots measures as SVG: each curve, the single values, and how a simulated long run converges.
   *
   * @param options those that gave the results
   * @return warnings of what the plot leaves out
   */
  public List<String> plot(Results results, Path file, Options options) {
    return draw(file, options, reporter -> reporter.plot(results));
  }

  /**
   * Plots each measure of a sweep as SVG, along the first parameter, with a line for each value of
   * the others.
   *
   * @return warnings of what the plot leaves out
   */
  public List<String> plotSweep(List<SweepPoint> points, Path file) {
    return draw(file, Options.defaults(), reporter -> reporter.plotSweep(points));
  }

  /**
   * Plots any lines as SVG.
   *
   * @return warnings of what the plot leaves out
   */
  public List<String> plotCharts(List<Chart> charts, Path file) {
    return draw(file, Options.defaults(), reporter -> reporter.plotCharts(charts));
  }

  private List<String> draw(Path file, Options options, Function<Reporter, String> drawing) {
    AtomicFile.requireWritable(file);
    Run run = new Run(environment, options);
    return run.keepingWarnings(
        () -> {
          byte[] text = drawing.apply(run.service(Reporter.class)).getBytes(StandardCharsets.UTF_8);
          AtomicFile.write(file, out -> out.write(text));
          return run.warnings();
        });
  }

  /** Starts a study, for several questions that share one state space. */
  public Study study(Model model, Options options) {
    return new Study(environment, model, options);
  }

  /**
   * Sets up an {@link Spn}. It always has the plugins that the thread's context class loader finds.
   */
  public static final class Builder {
    private final List<Plugin> plugins = new ArrayList<>();
    private final List<Path> folders = new ArrayList<>();
    private final List<Module> modules = new ArrayList<>();
    private @Nullable Executor executor;

    private Builder() {}

    /** Adds a plugin, which replaces any found one of its kind and name. */
    public Builder plugin(Plugin plugin) {
      plugins.add(Objects.requireNonNull(plugin));
      return this;
    }

    /**
     * Adds the plugins of a folder of jars, or of one jar. They see the JDK, spn-api and their own
     * libraries: the jars beside them that list no plugin, or else all jars of their subfolder. A
     * folder with no jar is named in {@link Plugins#faults}.
     */
    public Builder pluginFolder(Path folder) {
      folders.add(Objects.requireNonNull(folder));
      return this;
    }

    /**
     * Borrows helper threads from an executor; by default each call starts and ends its own. A call
     * keeps up to {@link Options#threads} - 1 of them until it returns. It works in the calling
     * thread too, so a busy executor only slows it down.
     */
    public Builder executor(Executor threads) {
      executor = Objects.requireNonNull(threads);
      return this;
    }

    /**
     * Adds a Guice module. Plugins get what it binds from {@link Context#service}, and its bindings
     * replace spn's own. It is installed anew for each call or study, and may inject the {@link
     * Context} and any service.
     */
    public Builder module(Module module) {
      modules.add(Objects.requireNonNull(module));
      return this;
    }

    /**
     * The instance. A plugin that cannot be loaded is left out, and named in {@link Plugins#faults}
     * and in each result's warnings.
     *
     * @throws ModelException if a folder of plugins does not exist
     */
    public Spn build() {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      PluginRegistry registry =
          new PluginRegistry(
              loader == null ? Spn.class.getClassLoader() : loader, folders, plugins);
      return new Spn(new RunEnvironment(registry, executor, List.copyOf(modules)));
    }
  }
}
