/**
 * Terminating simulation, by independent replications. Each replication follows one path from the
 * initial marking, either to a fixed time or to the first failure.
 */
@NullMarked
package dev.spn.sim.replication;

import org.jspecify.annotations.NullMarked;
