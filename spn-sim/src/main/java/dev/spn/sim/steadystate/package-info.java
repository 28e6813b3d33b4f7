/**
 * Long-run measures, by batch means within independent runs. One run would see just one closed
 * class, and could not tell a slow change from none; many runs do both.
 */
@NullMarked
package dev.spn.sim.steadystate;

import org.jspecify.annotations.NullMarked;
