/**
 * The simulator's firing tables: what enables each transition, what its firing changes, and what
 * has to be examined again after that. All paths and threads share them.
 */
@NullMarked
package dev.spn.sim.firing;

import org.jspecify.annotations.NullMarked;
