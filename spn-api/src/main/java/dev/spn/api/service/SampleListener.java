package dev.spn.api.service;

import java.util.List;

/**
 * Receives what each replication of a simulation gave, once the simulation has ended. For a measure
 * of the steady state, a replication is one long run.
 */
public interface SampleListener {
  /**
   * Names the values of a row: the quantity of each statistic, and each other query. It comes
   * first.
   */
  void columns(List<String> names);

  /**
   * Takes the next replication.
   *
   * @param values NaN where a column needed fewer replications; the array is used again
   */
  void row(double[] values);
}
