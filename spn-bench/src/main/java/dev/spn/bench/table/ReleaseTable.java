package dev.spn.bench.table;

import dev.spn.bench.timing.InterleavedRuns;
import dev.spn.bench.timing.ProcessRun;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Times whole processes beside another build of spn, such as a release, on the kinds of model that
 * the field's benchmark sets hold: drifting, stiff and cycling chains, fixed delays, and
 * simulations with immediate transitions.
 */
public final class ReleaseTable {
  private static final String MODELS = "spn-bench/models/";
  private static final String FOR_FIVE_SECONDS = " --threads 1 --precision 1e-9 --max-time 5";

  /** The arguments of each row. Each asks for one measure, with one value. */
  static final List<String> WORKLOADS =
      List.of(
          "solve " + MODELS + "two-stations.spn",
          "solve " + MODELS + "server-farm.spn -m full",
          "solve " + MODELS + "token-ring.spn",
          "solve " + MODELS + "server-farm.spn -m outage",
          "solve " + MODELS + "toggle-switch.spn",
          "solve " + MODELS + "enzyme-cascade.spn",
          "solve " + MODELS + "manufacturing-fixed.spn -p k=6 -m output",
          "solve examples/manufacturing.spn -p k=5 -m output",
          "simulate " + MODELS + "gas-plant.spn -m PA" + FOR_FIVE_SECONDS,
          "simulate examples/fms.spn -p n=5 -m productivity" + FOR_FIVE_SECONDS,
          "simulate examples/mg1.spn -m inN" + FOR_FIVE_SECONDS);

  private final String launcher;
  private final String baseline;
  private final PrintWriter out;

  /** Both {@code launcher} and {@code baseline} are paths of {@code spn} scripts. */
  public ReleaseTable(String launcher, String baseline, PrintWriter out) {
    this.launcher = launcher;
    this.baseline = baseline;
    this.out = out;
  }

  /** Takes the measurements, and prints each row as it is done. */
  public void print() throws IOException, InterruptedException {
    ProcessRun.of(launcher, "--version");
    ProcessRun.of(baseline, "--version");
    out.println("| work | spn | baseline | ratio | ratio of peak memory |");
    out.println("|---|---:|---:|---:|---:|");
    for (String arguments : WORKLOADS) {
      out.println(
          row(
              arguments,
              InterleavedRuns.of(
                  3, () -> run(launcher, arguments), () -> run(baseline, arguments))));
      out.flush();
    }
  }

  private static ProcessRun run(String program, String arguments)
      throws IOException, InterruptedException {
    return ProcessRun.of(
        Stream.concat(Stream.of(program), Stream.of((arguments + " --format json").split(" ")))
            .toArray(String[]::new));
  }

  /** Gives seconds, or for a simulation nanoseconds a firing, and marks values that disagree. */
  static String row(String arguments, InterleavedRuns<ProcessRun> runs) {
    boolean isSimulated = arguments.startsWith("simulate");
    ToDoubleFunction<ProcessRun> time =
        run -> isSimulated ? 1e9 * run.seconds() / run.reported("firings") : run.seconds();
    return String.format(
        Locale.ROOT,
        isSimulated
            ? "| `%s`, ns a firing | %.0f | %.0f | %.2f | %.2f |%s"
            : "| `%s`, s | %.2f | %.2f | %.2f | %.2f |%s",
        arguments.replace(FOR_FIVE_SECONDS, "").replace(MODELS, "").replace("examples/", ""),
        runs.medianOfWork(time),
        runs.medianOfBaseline(time),
        runs.medianOfWork(time) / runs.medianOfBaseline(time),
        runs.medianOfWork(ProcessRun::megabytes) / runs.medianOfBaseline(ProcessRun::megabytes),
        agree(runs.works().get(0), runs.baselines().get(0)) ? "" : " DIFFERS");
  }

  /** Whether the two intervals overlap once each is twice as wide. */
  private static boolean agree(ProcessRun one, ProcessRun other) {
    return Math.abs(one.reported("value") - other.reported("value")) <= width(one) + width(other);
  }

  private static double width(ProcessRun run) {
    return run.reported("upper") - run.reported("lower");
  }
}
