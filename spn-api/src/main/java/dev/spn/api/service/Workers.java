package dev.spn.api.service;

import java.util.function.IntConsumer;

/**
 * The threads of a run, for parallel loops. Handing over a batch costs about a microsecond, so
 * tasks may be short.
 */
@Service("dev.spn:spn-core")
public interface Workers {
  /** How many tasks can run at once, the caller's included. */
  int count();

  /**
   * Runs the tasks 0 to {@code tasks - 1} and waits for them. If some throw, the exception of the
   * lowest is thrown here, so that errors do not depend on the number of threads.
   */
  void run(int tasks, IntConsumer task);
}
