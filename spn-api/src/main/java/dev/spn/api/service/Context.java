package dev.spn.api.service;

/**
 * What a plugin gets from the run that calls it: the user's options, the services, and a place for
 * warnings.
 */
public interface Context {
  /** The user's options for this run. */
  Options options();

  /**
   * The run's instance of an interface that is marked as a {@link Service}, as in {@code
   * context.service(StateSpaceBuilder.class)}.
   *
   * @throws dev.spn.api.result.AnalysisException naming the artifact to add, if it is missing
   */
  <T> T service(Class<T> type);

  /** Adds a warning to the results. A text that is given twice appears once. */
  void warn(String warning);
}
