/**
 * Steady-state simulation, by batch means within independent runs, each after a warm-up of its own.
 * A single long run would see just one closed class, and could not tell a slow trend from none;
 * independent runs show both. The other classes check that the warm-up was long enough, and that a
 * steady state exists at all.
 */
@NullMarked
package dev.spn.sim.steadystate;

import org.jspecify.annotations.NullMarked;
