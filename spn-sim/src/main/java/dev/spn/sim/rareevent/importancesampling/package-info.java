/**
 * Multiple importance sampling. Each proposal is a change of measure that biases the rates in its
 * own way, such as balanced failure biasing. A path is weighted by its likelihood under all of
 * them, so the estimate is good if any one proposal is.
 */
@NullMarked
package dev.spn.sim.rareevent.importancesampling;

import org.jspecify.annotations.NullMarked;
