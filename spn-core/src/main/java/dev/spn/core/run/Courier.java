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
final class Courier implements Dispatcher {
  /** Machines join some time after the start, and too few tasks would leave them idle. */
  private static final int FEWEST_SLOTS = 4;

  private final Run run;
  private final Setup setup;
  private @Nullable Cluster cluster;

  Courier(Run run, Setup setup) {
    this.run = run;
    this.setup = setup;
  }

  @Override
  public int slots() {
    return run.options().master().isEmpty() ? 0 : Math.max(FEWEST_SLOTS, slotsNow());
  }

  /** How many tasks the machines that have joined can run at once. */
  int slotsNow() {
    return Math.max(1, cluster().slots());
  }

  @Override
  public void send(
      String solver, Net net, List<byte[]> tasks, Consumer<byte[]> replies, Runnable pulse) {
    String text = SpnExporter.text(net);
    List<Wire.Writing> bodies = new ArrayList<>();
    for (byte[] task : tasks) {
      bodies.add(
          out -> {
            out.writeBoolean(Errand.FOR_A_SOLVER);
            Wire.putText(out, solver);
            Wire.putText(out, text);
            Wire.putBytes(out, task);
          });
    }
    deliver(bodies, replies, pulse);
  }

  /**
   * Has each group of nets solved. A reply holds, for each net, what {@link Errand} writes.
   *
   * @param seconds the time that the simulations of one group share; it may be infinite
   */
  void solve(List<List<Net>> groups, double seconds, Consumer<byte[]> replies, Runnable pulse) {
    List<Wire.Writing> bodies = new ArrayList<>();
    for (List<Net> group : groups) {
      bodies.add(
          out -> {
            out.writeBoolean(!Errand.FOR_A_SOLVER);
            out.writeDouble(seconds);
            Wire.putTexts(out, group.stream().map(SpnExporter::text).toList());
          });
    }
    deliver(bodies, replies, pulse);
  }

  private void deliver(List<Wire.Writing> bodies, Consumer<byte[]> replies, Runnable pulse) {
    List<String> fingerprint = List.copyOf(setup.fingerprint());
    List<byte[]> tasks = new ArrayList<>();
    for (Wire.Writing body : bodies) {
      tasks.add(
          Wire.write(
              out -> {
                Wire.putText(out, Setup.version());
                Wire.putTexts(out, run.catalogue().folders().stream().map(Path::toString).toList());
                Wire.putTexts(out, fingerprint);
                Wire.putOptions(out, run.options());
                body.to(out);
              }));
    }
    cluster().run(tasks, reply -> replies.accept(Wire.read(reply, Courier::open)), pulse);
  }

  private static byte[] open(DataInputStream reply) throws IOException {
    if (!reply.readBoolean()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "a worker could not do its task: " + Wire.text(reply),
          "give each worker the same version of spn and the same plugins, or leave out --master");
    }
    return Wire.bytes(reply);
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
