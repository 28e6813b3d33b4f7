/**
 * Generators of random numbers, and the streams that they are split into. A stream is named by the
 * seed, the replication and its owner, so no digit depends on which thread draws from it.
 */
@NullMarked
package dev.spn.sim.random;

import org.jspecify.annotations.NullMarked;
