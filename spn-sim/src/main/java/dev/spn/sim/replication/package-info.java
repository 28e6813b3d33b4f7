/** Measures with a time, and times to failure, as means over independent replications. */
@NullMarked
package dev.spn.sim.replication;

import org.jspecify.annotations.NullMarked;
