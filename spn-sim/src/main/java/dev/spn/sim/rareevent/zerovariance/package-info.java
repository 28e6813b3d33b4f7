/**
 * The change of measure for approximate zero-variance importance sampling. It explores the
 * likeliest part of the net's Markov chain, solves for each marking's expected contribution to a
 * query, and biases the rates by Doob's transform. That finds the slow ways to a rare event as well
 * as the quick ones.
 */
@NullMarked
package dev.spn.sim.rareevent.zerovariance;

import org.jspecify.annotations.NullMarked;
