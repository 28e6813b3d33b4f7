package dev.spn.sim.estimator;

import dev.spn.sim.measure.EstimationProblem;
import java.io.Serializable;
import java.util.List;

/**
 * Says how to play a campaign's blocks, in a form that can travel to another machine.
 *
 * @param <T> what a block gives
 */
@FunctionalInterface
public interface RemoteJobFactory<T extends Serializable> extends Serializable {
  /** The stage there, for its copies of the campaign's queries. */
  SimulationContext.Stage<T> prepare(SimulationContext lab, List<EstimationProblem> problems);
}
