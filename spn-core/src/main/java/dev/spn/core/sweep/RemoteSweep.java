package dev.spn.core.sweep;

import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Progress;
import dev.spn.api.source.ModelException;
import dev.spn.core.run.MeasureEvaluation;
import dev.spn.core.run.Run;
import dev.spn.core.run.TaskCodec;
import dev.spn.core.run.TaskRunner;
import dev.spn.core.run.TimeShare;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** Solves the points of a sweep on a cluster. They are flattened here, and sent in groups. */
final class RemoteSweep {
  /** The points of a group share their state spaces, but a lost worker loses whole groups. */
  private static final int MAX_GROUP_SIZE = 64;

  private static final int GROUPS_PER_SLOT = 4;

  /** Bounds how many flat nets are held and sent at one time. */
  private static final int MAX_BATCH_SIZE = 1 << 15;

  private final ParameterSweep sweep;
  private final Run run;
  private final Deque<Sent> waiting = new ArrayDeque<>();

  /** The most seconds by which a round of groups has overrun its share, mostly in transport. */
  private double overhead;

  private record Sent(int index, Net net) {}

  RemoteSweep(ParameterSweep sweep, Run run) {
    this.sweep = sweep;
    this.run = run;
  }

  /** Gives the sweep an outcome for each of these points. */
  void solve(List<Integer> indices) {
    Deque<Integer> unsent = new ArrayDeque<>(indices);
    try {
      while (!unsent.isEmpty()) {
        flattenBatch(unsent);
        send(unsent.size());
      }
    } catch (AnalysisException e) {
      // The points that came back before the time or the cluster ran out are kept.
      PartialOutcome.attach(e, run.warnings(), null);
      waiting.forEach(sent -> fail(sent.index(), e));
      waiting.clear();
      unsent.forEach(index -> fail(index, e));
    }
  }

  private void flattenBatch(Deque<Integer> unsent) {
    while (!unsent.isEmpty() && waiting.size() < MAX_BATCH_SIZE) {
      checkAndReport();
      int index = unsent.remove();
      try {
        Run child = run.child(run.options(), () -> false);
        waiting.add(new Sent(index, child.execute(() -> sweep.flatten(index, child))));
      } catch (ModelException | AnalysisException e) {
        fail(index, e);
      }
    }
  }

  /**
   * Under a time limit, one group goes to each slot at a time. So each knows its share of what is
   * left, with no need for the machines' clocks to agree.
   */
  private void send(int later) {
    if (waiting.isEmpty()) {
      return;
    }
    int slots = run.taskSender().slots();
    int size = Math.max(1, Math.min(MAX_GROUP_SIZE, waiting.size() / (GROUPS_PER_SLOT * slots)));
    while (!waiting.isEmpty()) {
      int atOnce =
          run.options().maxTime().isPresent() ? size * run.taskSender().slotsNow() : waiting.size();
      List<Net> nets = waiting.stream().limit(atOnce).map(Sent::net).toList();
      List<List<Net>> groups = new ArrayList<>();
      for (int first = 0; first < nets.size(); first += size) {
        groups.add(nets.subList(first, Math.min(nets.size(), first + size)));
      }
      double left = run.secondsLeft();
      double seconds = Math.max(0, TimeShare.of(left, waiting.size() + later, atOnce) - overhead);
      run.taskSender()
          .solve(
              groups, seconds, reply -> TaskCodec.read(reply, this::receive), this::checkAndReport);
      if (Double.isFinite(left)) {
        overhead = Math.max(overhead, left - run.secondsLeft() - seconds);
      }
    }
  }

  private int receive(DataInputStream in) throws IOException {
    while (in.available() > 0) {
      Sent sent = waiting.remove();
      TaskRunner.Status status = TaskRunner.Status.valueOf(in.readUTF());
      if (status == TaskRunner.Status.BAD_MODEL) {
        // Only here does the error point into the user's file.
        sweep.solve(sent.index(), run.options().threads(), waiting.size() + 1, 1);
      } else {
        sweep.recordOutcome(sent.index(), outcome(in, status, sent), in.readDouble());
      }
    }
    return waiting.size();
  }

  private SweepPoint outcome(DataInputStream in, TaskRunner.Status status, Sent sent)
      throws IOException {
    List<String> warnings = new ArrayList<>(run.warnings());
    MeasureEvaluation.warnOfAssumedTiming(sent.net(), warnings::add);
    Map<String, Double> settings = sweep.settings(sent.index());
    return status == TaskRunner.Status.SOLVED
        ? new SweepPoint.Solved(settings, TaskCodec.results(in, sent.net(), warnings))
        : new SweepPoint.Failed(settings, TaskCodec.failure(in, sent.net(), warnings));
  }

  private void fail(int index, RuntimeException failure) {
    sweep.recordOutcome(index, new SweepPoint.Failed(sweep.settings(index), failure), 0);
  }

  private void checkAndReport() {
    run.service(Cancellation.class).check();
    run.service(Progress.class).report(sweep::status);
  }
}
