/**
 * What changes continuously between events: variables, hazards and their integrals. They are
 * integrated together, and each step is searched for the first threshold that it crosses.
 */
@NullMarked
package dev.spn.sim.hybrid;

import org.jspecify.annotations.NullMarked;
