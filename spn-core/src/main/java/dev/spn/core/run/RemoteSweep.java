package dev.spn.core.run;

import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Progress;
import dev.spn.api.source.ModelException;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Solves the points of a sweep on a cluster. They are flattened here, and sent in groups. */
final class RemoteSweep {
  /** The points of a group share their state spaces; a lost worker loses its groups. */
  private static final int MOST_IN_A_GROUP = 64;

  private static final int GROUPS_A_SLOT = 4;

  /** Bounds the text that is on its way at one time. */
  private static final int MOST_IN_A_WAVE = 1 << 15;

  private final Sweep sweep;
  private final Run run;
  private final List<Map<String, Double>> points;
  private final @Nullable SweepPoint[] outcomes;
  private final Deque<Sent> waiting = new ArrayDeque<>();
  private int done;

  private record Sent(int index, Net net) {}

  RemoteSweep(Sweep sweep, Run run, List<Map<String, Double>> points) {
    this.sweep = sweep;
    this.run = run;
    this.points = points;
    outcomes = new SweepPoint[points.size()];
  }

  List<SweepPoint> solve() {
    try {
      for (int first = 0; first < points.size(); first += MOST_IN_A_WAVE) {
        send(first, Math.min(points.size(), first + MOST_IN_A_WAVE));
      }
    } catch (AnalysisException e) {
      // The points that came back before the time or the cluster ran out are kept.
      PartialOutcome.attach(e, run.warnings(), null);
      Arrays.setAll(
          outcomes,
          i -> outcomes[i] == null ? new SweepPoint.Failed(points.get(i), e) : outcomes[i]);
    }
    return List.of(outcomes);
  }

  private void send(int from, int to) {
    for (int index = from; index < to; index++) {
      pulse();
      try {
        Run child = run.child(run.options());
        Map<String, Double> settings = points.get(index);
        waiting.add(new Sent(index, child.execute(() -> sweep.flatten(settings, child))));
      } catch (ModelException | AnalysisException e) {
        settle(index, new SweepPoint.Failed(points.get(index), e));
      }
    }
    if (waiting.isEmpty()) {
      return;
    }
    List<Net> nets = waiting.stream().map(Sent::net).toList();
    int even = nets.size() / (GROUPS_A_SLOT * run.courier().slots());
    int size = Math.max(1, Math.min(MOST_IN_A_GROUP, even));
    List<List<Net>> groups = new ArrayList<>();
    for (int first = 0; first < nets.size(); first += size) {
      groups.add(nets.subList(first, Math.min(nets.size(), first + size)));
    }
    run.courier().solve(groups, reply -> Wire.read(reply, this::receive), this::pulse);
  }

  private int receive(DataInputStream in) throws IOException {
    while (in.available() > 0) {
      Sent sent = waiting.remove();
      settle(sent.index(), outcome(in, sent.net(), points.get(sent.index())));
    }
    return done;
  }

  private SweepPoint outcome(DataInputStream in, Net net, Map<String, Double> settings)
      throws IOException {
    List<String> warnings = new ArrayList<>(run.warnings());
    Solving.warnOfAssumedTiming(net, warnings::add);
    return switch (Errand.Ending.valueOf(in.readUTF())) {
      case SOLVED -> new SweepPoint.Solved(settings, Wire.results(in, net, warnings));
      case NOT_ANALYSED -> new SweepPoint.Failed(settings, Wire.failure(in, net, warnings));
      // Only here does the error point into the user's file.
      case BAD_MODEL -> sweep.solve(settings, run.options().threads());
    };
  }

  private void settle(int index, SweepPoint outcome) {
    outcomes[index] = outcome;
    done++;
  }

  private void pulse() {
    run.service(Cancellation.class).check();
    run.service(Progress.class).report(() -> done + " of " + points.size() + " points done");
  }
}
