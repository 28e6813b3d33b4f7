package dev.spn.sim.campaign;

import dev.spn.api.net.Query;
import java.io.Serializable;
import java.util.List;

/**
 * Says how to play a campaign's blocks, in a form that can travel to another machine.
 *
 * @param <T> what a block gives
 */
@FunctionalInterface
public interface Recipe<T extends Serializable> extends Serializable {
  /** The stage there, for its copies of the campaign's queries. */
  Laboratory.Stage<T> prepare(Laboratory lab, List<Query> queries);
}
