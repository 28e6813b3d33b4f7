package dev.spn.api.service;

/** Lets long work stop. Interrupting the thread that started a run cancels it. */
@Service("dev.spn:spn-core")
@FunctionalInterface
public interface Cancellation {
  /**
   * Returns if the work should go on. Call it every few milliseconds, from any thread.
   *
   * @throws java.util.concurrent.CancellationException if the run was cancelled
   * @throws dev.spn.api.result.AnalysisException if its time is up
   */
  void check();

  /**
   * Whether work that can end early with a wider error, as a simulation can, should do so now. It
   * becomes true when a point of a sweep has used its share of the time limit, counted from the
   * first call.
   */
  default boolean shouldConclude() {
    return false;
  }
}
