/**
 * Qualitative analysis of a net: boundedness, deadlocks, liveness, reversibility and invariants.
 * Each answer is proved, from the reachability graph or from the structure, or else it is listed as
 * unknown.
 */
@NullMarked
package dev.spn.solvers.check;

import org.jspecify.annotations.NullMarked;
