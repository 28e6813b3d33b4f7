/**
 * The simulator as the other modules see it: a solver that runs until its intervals are narrow
 * enough, and a service for paths that are stepped by hand.
 */
@NullMarked
package dev.spn.sim;

import org.jspecify.annotations.NullMarked;
