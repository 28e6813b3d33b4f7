package dev.spn.core.run;

import dev.spn.api.net.Net;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.language.SpnImporter;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import java.util.function.Function;

/** Does, on a worker, a task that a {@link TaskSender} sent. */
public final class TaskRunner {
  /** The flag in a task for {@link Solver#serve}; the other kind is a group of a sweep's nets. */
  static final boolean FOR_A_SOLVER = true;

  /** How the solution of one net ended. */
  public enum Status {
    SOLVED,
    NOT_ANALYSED,
    BAD_MODEL
  }

  private TaskRunner() {}

  /**
   * Runs a task and returns the reply. A failure is a reply too, not an exception, since a retry by
   * the cluster would end the same way.
   *
   * @param environment gives this machine's plugins, with those of the folders that the task names
   */
  public static byte[] serve(byte[] task, Function<List<Path>, RunEnvironment> environment) {
    try {
      byte[] done = TaskCodec.read(task, in -> work(in, environment));
      return TaskCodec.write(
          out -> {
            out.writeBoolean(true);
            TaskCodec.putBytes(out, done);
          });
    } catch (ModelException | AnalysisException e) {
      return TaskCodec.write(
          out -> {
            out.writeBoolean(false);
            TaskCodec.putText(out, String.valueOf(e.getMessage()));
          });
    }
  }

  private static byte[] work(
      DataInputStream in, Function<List<Path>, RunEnvironment> environmentWith) throws IOException {
    long start = System.nanoTime();
    requireSame(Set.of("spn " + TaskCodec.text(in)), Set.of("spn " + RunEnvironment.version()));
    RunEnvironment environment =
        environmentWith.apply(TaskCodec.list(in, item -> Path.of(TaskCodec.text(item))));
    requireSame(new TreeSet<>(TaskCodec.list(in, TaskCodec::text)), environment.fingerprint());
    Run run = new Run(environment, TaskCodec.options(in));
    if (in.readBoolean() == FOR_A_SOLVER) {
      Solver solver = environment.registry().require(Solver.class, "solver", TaskCodec.text(in));
      Net net = read(TaskCodec.text(in), run);
      byte[] task = TaskCodec.bytes(in);
      return run.execute(() -> solver.serve(net, task, run));
    }
    double seconds = in.readDouble();
    DoubleSupplier secondsLeft = () -> seconds - (System.nanoTime() - start) / 1e9;
    TimeShare.Overhead overhead = new TimeShare.Overhead();
    List<String> texts = TaskCodec.list(in, TaskCodec::text);
    return run.execute(
        () ->
            TaskCodec.write(
                out -> {
                  for (int i = 0; i < texts.size(); i++) {
                    solve(
                        read(texts.get(i), run),
                        run,
                        new TimeShare(secondsLeft, texts.size() - i, 1, overhead),
                        out);
                  }
                }));
  }

  private static Net read(String text, Run run) {
    return new SpnImporter().read(Source.of("the flat net", text), run).net();
  }

  private static void solve(Net net, Run group, TimeShare share, DataOutputStream out)
      throws IOException {
    Run run = group.child(group.options(), share::isUsedUp);
    try {
      Results results = run.execute(() -> new MeasureEvaluation(run, net).solve());
      out.writeUTF(Status.SOLVED.name());
      TaskCodec.putResults(out, results);
    } catch (AnalysisException e) {
      out.writeUTF(Status.NOT_ANALYSED.name());
      TaskCodec.putFailure(out, e);
    } catch (ModelException e) {
      out.writeUTF(Status.BAD_MODEL.name());
      return;
    }
    out.writeDouble(share.finish());
  }

  private static void requireSame(Set<String> wanted, Set<String> found) {
    List<String> differences = new ArrayList<>();
    wanted.stream()
        .filter(one -> !found.contains(one))
        .forEach(one -> differences.add("lacks " + one));
    found.stream()
        .filter(one -> !wanted.contains(one))
        .forEach(one -> differences.add("has " + one));
    if (!differences.isEmpty()) {
      throw new ModelException(Location.NONE, "it " + String.join(", and ", differences), "");
    }
  }
}
