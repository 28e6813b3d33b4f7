/**
 * The likeliest part of a net's Markov chain, and what each marking in it is worth to a query. That
 * shows the ways to a rare event, the slow ones too, and how to bias each marking's rates.
 */
@NullMarked
package dev.spn.sim.rareevent.zerovariance;

import org.jspecify.annotations.NullMarked;
