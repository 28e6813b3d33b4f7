/**
 * Random number generators, their streams, and the sampling of exponential delays and of weighted
 * choices. A stream is determined by the seed, the replication and its owner, so no digit depends
 * on which thread draws from it.
 */
@NullMarked
package dev.spn.sim.random;

import org.jspecify.annotations.NullMarked;
