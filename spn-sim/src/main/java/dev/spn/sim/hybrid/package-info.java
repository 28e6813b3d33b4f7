/**
 * Integration of what changes between events: continuous variables, hazard rates, and rewards that
 * depend on them or on the time. Each Dormand-Prince step is searched for the first threshold that
 * it crosses.
 */
@NullMarked
package dev.spn.sim.hybrid;

import org.jspecify.annotations.NullMarked;
