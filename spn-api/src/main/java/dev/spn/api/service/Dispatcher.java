package dev.spn.api.service;

import dev.spn.api.net.Net;
import java.util.List;
import java.util.function.Consumer;

/** Lets a solver share out its work among the machines of a {@link Cluster}. */
@Service("dev.spn:spn-core")
public interface Dispatcher {
  /** How many tasks can run at once; 0 if the run has no cluster. */
  int slots();

  /**
   * Runs each task on the cluster, through {@link dev.spn.api.plugin.Solver#serve} of the named
   * solver. That gets a copy of the net and of the run's options, and one thread. The replies and
   * the cancellation check are as in {@link Cluster#run}.
   */
  void send(
      String solver,
      Net net,
      List<byte[]> tasks,
      Consumer<byte[]> replies,
      Runnable cancellationCheck);
}
