package dev.spn.api.service;

import java.util.List;
import java.util.function.Consumer;

/**
 * The machines that {@link Options#master} names. It moves bytes and nothing else: each task goes
 * to {@code Spn.serve} on some machine, once or more, and the reply comes back.
 */
@Service("dev.spn:spn-spark")
public interface Cluster {
  /** How many tasks can run at once. */
  int slots();

  /**
   * Runs the tasks, and hands their replies to the calling thread, in order. If either callback
   * throws, the tasks that are left are cancelled.
   *
   * @param pulse is called every few milliseconds while it waits
   * @throws dev.spn.api.result.AnalysisException if the machines cannot do the work
   */
  void run(List<byte[]> tasks, Consumer<byte[]> replies, Runnable pulse);

  /** Gives the machines back, at the end of each call of {@code Spn} that used them. */
  void release();
}
