package dev.spn.sim.estimator;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.statespace.StateProbabilities;
import java.util.List;
import java.util.Optional;

/** Estimates some queries from a sample that grows in rounds, as the sequential procedure asks. */
public interface Estimator {
  /**
   * The events, some seconds of work, that an estimator may spend on its own doubts about its
   * intervals. Doubts that remain after that become warnings.
   */
  long EVENT_BUDGET = 20_000_000;

  /**
   * Simulates another round.
   *
   * @param factor the multiple of its present sample that the precision calls for; 1 if the round
   *     is for {@link #needsMoreData}, or is the first
   */
  void extend(double factor);

  /** Whether its intervals cannot be trusted yet, however narrow they are. */
  boolean needsMoreData();

  /** Whether another round could narrow its intervals. */
  boolean canExtend();

  /** Whether the user fixed the size of its sample, so that the precision need not be met. */
  boolean hasFixedSize();

  /** The work of all its rounds, in events; a firing is about one. */
  long events();

  /** Whether it has spent its {@link #EVENT_BUDGET}. */
  default boolean budgetSpent() {
    return events() >= EVENT_BUDGET;
  }

  /** A query's estimate at each of its times, or its only one. */
  List<Estimate> estimates(Query query);

  /** The values that the quantity of a {@code distribution} has had, with their probabilities. */
  default Answer.Curve distribution(Query query) {
    throw new IllegalArgumentException(query + " is no distribution");
  }

  /** Ends the estimation: warns of the doubts that remain, or throws if no interval is valid. */
  void conclude();

  /** The estimated probability of each visited marking, if it was asked for them. */
  Optional<StateProbabilities> probabilities();
}
