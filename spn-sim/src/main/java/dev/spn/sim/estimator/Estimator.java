package dev.spn.sim.estimator;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.statespace.StateProbabilities;
import java.util.List;
import java.util.Optional;

/** The paths that serve some queries. It grows round by round. */
public interface Estimator {
  /** The events after which a doubt is warned of rather than pursued: some seconds of work. */
  long PATIENCE = 20_000_000;

  /** Does a round. The factor says how many times its data the precision calls for; 1 if none. */
  void extend(double factor);

  /** Whether its intervals cannot be trusted yet, however narrow they are. */
  boolean wantsMore();

  /** Whether another round could narrow them. */
  boolean canExtend();

  /** Whether the user fixed its size, so that no precision is due. */
  boolean isSetByHand();

  /** The events of all its rounds. */
  long events();

  /** Whether it has spent its {@link #PATIENCE}. */
  default boolean isWeary() {
    return events() >= PATIENCE;
  }

  /** A query's estimate at each of its times, or its only one. */
  List<Estimate> estimates(Query query);

  /** Warns of the doubts that are left, or throws if it has no interval that it can vouch for. */
  void conclude();

  /** The probability of each marking that it saw, if it was asked for them. */
  Optional<StateProbabilities> probabilities();
}
