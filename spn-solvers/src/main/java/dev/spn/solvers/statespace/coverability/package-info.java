/**
 * Proofs that a place is unbounded, after Karp and Miller: the coverability graph, and a cheap
 * search for one self-covering firing sequence. Both allow for inhibitor arcs, guards and
 * priorities, which the classical construction does not.
 */
@NullMarked
package dev.spn.solvers.statespace.coverability;

import org.jspecify.annotations.NullMarked;
