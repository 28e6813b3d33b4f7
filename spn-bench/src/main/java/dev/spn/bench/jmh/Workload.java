package dev.spn.bench.jmh;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import dev.spn.core.Study;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A model file with one parameter set, read before the timing starts. */
@State(Scope.Benchmark)
public class Workload {
  public static final String MANUFACTURING = "examples/manufacturing.spn";

  /** The system property that names a folder of plugins, which JMH's own JVMs are given too. */
  public static final String PLUGINS = "spn.plugins";

  /** The model's path. */
  @Param(MANUFACTURING)
  public String file = "";

  /** {@code NAME=VALUE}, or "-" to take the model as it is. */
  @Param({"k=1", "k=2", "k=3", "k=4", "k=5"})
  public String setting = "";

  private final Spn spn = load();
  private @Nullable Model model;

  private static Spn load() {
    String folder = System.getProperty(PLUGINS);
    return folder == null ? Spn.load() : Spn.builder().pluginFolder(Path.of(folder)).build();
  }

  /** Reads a workload outside JMH. */
  public static Workload of(String file, String setting) {
    Workload workload = new Workload();
    workload.file = file;
    workload.setting = setting;
    workload.read();
    return workload;
  }

  /** Reads the model. */
  @Setup
  public void read() {
    model = spn.read(Path.of(file));
    int sign = setting.indexOf('=');
    if (sign > 0) {
      model =
          model.with(
              setting.substring(0, sign),
              spn.formula(Source.of("the size", setting.substring(sign + 1))));
    }
  }

  /** A new study of the model, with nothing cached. */
  public Study study(Options options) {
    return spn.study(Objects.requireNonNull(model), options);
  }

  /**
   * Solves with spn's own solvers only, but with any distributions and policies from the folder of
   * plugins.
   */
  public Results solveWithOurSolvers(Options options) {
    Spn.Builder ours = Spn.builder();
    spn.plugins().all(Distribution.class).forEach(ours::plugin);
    spn.plugins().all(FiringPolicy.class).forEach(ours::plugin);
    return ours.build().solve(Objects.requireNonNull(model), options);
  }

  /** Why plugins were left out. */
  public List<String> pluginFaults() {
    return spn.plugins().faults();
  }

  /** The names of all solvers that are loaded. */
  public List<String> solvers() {
    return spn.plugins().names(Solver.class);
  }
}
