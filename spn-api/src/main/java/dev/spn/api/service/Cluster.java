package dev.spn.api.service;

import java.util.List;
import java.util.function.Consumer;

/**
 * The machines that {@link Options#master} names. A cluster only transports bytes: it passes each
 * task to {@code Spn.serve} on some machine, perhaps more than once, and brings the reply back.
 */
@Service("dev.spn:spn-spark")
public interface Cluster {
  /** How many tasks can run at once. */
  int slots();

  /**
   * Runs the tasks, and hands their replies to the calling thread, in order. If either callback
   * throws, the tasks that are left are cancelled.
   *
   * @param cancellationCheck is called every few milliseconds while it waits
   * @throws dev.spn.api.result.AnalysisException if the machines cannot do the work
   */
  void run(List<byte[]> tasks, Consumer<byte[]> replies, Runnable cancellationCheck);

  /** Gives the machines back, at the end of each call of {@code Spn} that used them. */
  void release();
}
