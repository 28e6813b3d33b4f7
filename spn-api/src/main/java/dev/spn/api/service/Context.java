package dev.spn.api.service;

/** A plugin's view of the run that it serves. */
public interface Context {
  /** What the user chose. */
  Options options();

  /**
   * The run's instance of a {@link Service}.
   *
   * @throws dev.spn.api.result.AnalysisException naming the artifact to add, if it is missing
   */
  <T> T service(Class<T> type);

  /** Adds a warning to the results. */
  void warn(String warning);
}
