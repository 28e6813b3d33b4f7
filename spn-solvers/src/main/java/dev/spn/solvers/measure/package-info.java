/**
 * The long-run measures {@code steady} and {@code throughput}. Any chain is split into irreducible
 * ones, whose distributions are refined until each measure is as accurate as asked.
 */
@NullMarked
package dev.spn.solvers.measure;

import org.jspecify.annotations.NullMarked;
