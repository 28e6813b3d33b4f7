/**
 * Counts reachable markings in a multi-valued decision diagram, by saturation. The explicit search
 * uses the count to refuse early a state space that cannot fit in the memory.
 */
@NullMarked
package dev.spn.solvers.statespace.symbolic;

import org.jspecify.annotations.NullMarked;
