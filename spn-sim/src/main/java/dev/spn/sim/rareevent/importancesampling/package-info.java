/**
 * Multiple importance sampling. Each proposal biases the rates in its own way, and a path is
 * weighted by its likelihood under all of them.
 */
@NullMarked
package dev.spn.sim.rareevent.importancesampling;

import org.jspecify.annotations.NullMarked;
