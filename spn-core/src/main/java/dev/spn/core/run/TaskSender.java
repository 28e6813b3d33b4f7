package dev.spn.core.run;

import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cluster;
import dev.spn.api.service.Dispatcher;
import dev.spn.core.language.SpnExporter;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends a run's work to its cluster. A task is whole in itself: it holds the options, and flat nets
 * in the {@code .spn} language, so the other machines need none of the user's files.
 */
public final class TaskSender implements Dispatcher {
  /** Machines join some time after the start, and too few tasks would leave them idle. */
  private static final int MIN_SLOTS = 4;

  private final Run run;
  private final RunEnvironment environment;
  private @Nullable Cluster cluster;

  TaskSender(Run run, RunEnvironment environment) {
    this.run = run;
    this.environment = environment;
  }

  @Override
  public int slots() {
    return run.options().master().isEmpty() ? 0 : Math.max(MIN_SLOTS, slotsNow());
  }

  /** How many tasks the machines that have joined can run at once. */
  public int slotsNow() {
    return Math.max(1, cluster().slots());
  }

  @Override
  public void send(
      String solver,
      Net net,
      List<byte[]> tasks,
      Consumer<byte[]> replies,
      Runnable cancellationCheck) {
    String text = SpnExporter.text(net);
    List<TaskCodec.Encoder> bodies = new ArrayList<>();
    for (byte[] task : tasks) {
      bodies.add(
          out -> {
            out.writeBoolean(TaskRunner.FOR_A_SOLVER);
            TaskCodec.putText(out, solver);
            TaskCodec.putText(out, text);
            TaskCodec.putBytes(out, task);
          });
    }
    deliver(bodies, replies, cancellationCheck);
  }

  /**
   * Has each group of nets solved. A reply holds, for each net, what {@link TaskRunner} writes.
   *
   * @param seconds the time that the simulations of one group share; it may be infinite
   */
  public void solve(
      List<List<Net>> groups,
      double seconds,
      Consumer<byte[]> replies,
      Runnable cancellationCheck) {
    List<TaskCodec.Encoder> bodies = new ArrayList<>();
    for (List<Net> group : groups) {
      bodies.add(
          out -> {
            out.writeBoolean(!TaskRunner.FOR_A_SOLVER);
            out.writeDouble(seconds);
            TaskCodec.putTexts(out, group.stream().map(SpnExporter::text).toList());
          });
    }
    deliver(bodies, replies, cancellationCheck);
  }

  private void deliver(
      List<TaskCodec.Encoder> bodies, Consumer<byte[]> replies, Runnable cancellationCheck) {
    List<String> fingerprint = List.copyOf(environment.fingerprint());
    List<byte[]> tasks = new ArrayList<>();
    for (TaskCodec.Encoder body : bodies) {
      tasks.add(
          TaskCodec.write(
              out -> {
                TaskCodec.putText(out, RunEnvironment.version());
                TaskCodec.putTexts(
                    out, run.registry().folders().stream().map(Path::toString).toList());
                TaskCodec.putTexts(out, fingerprint);
                TaskCodec.putOptions(out, run.options());
                body.to(out);
              }));
    }
    cluster()
        .run(
            tasks,
            reply -> replies.accept(TaskCodec.read(reply, TaskSender::open)),
            cancellationCheck);
  }

  private static byte[] open(DataInputStream reply) throws IOException {
    if (!reply.readBoolean()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "a worker could not do its task: " + TaskCodec.text(reply),
          "give each worker the same version of spn and the same plugins, or leave out --master");
    }
    return TaskCodec.bytes(reply);
  }

  private Cluster cluster() {
    if (cluster == null) {
      cluster = run.service(Cluster.class);
    }
    return cluster;
  }

  boolean hasCluster() {
    return cluster != null;
  }

  void release() {
    if (cluster != null) {
      cluster.release();
      cluster = null;
    }
  }
}
