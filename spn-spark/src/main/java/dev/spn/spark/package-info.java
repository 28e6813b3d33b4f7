/**
 * Runs the tasks of sweeps and simulations as Apache Spark jobs. It is used through {@code
 * Options.Builder.master} or {@code --master}; no class here is for callers.
 */
@NullMarked
package dev.spn.spark;

import org.jspecify.annotations.NullMarked;
