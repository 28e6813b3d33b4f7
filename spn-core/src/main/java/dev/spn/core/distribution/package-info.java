/**
 * The delay distributions of the language. They are plugins like any other; Commons RNG draws their
 * samples, and Commons Math has their special functions.
 */
@NullMarked
package dev.spn.core.distribution;

import org.jspecify.annotations.NullMarked;
