/**
 * Measures work against a baseline on a noisy machine: runs of the two alternate, and each figure
 * is a median. It also times whole processes.
 */
@NullMarked
package dev.spn.bench.timing;

import org.jspecify.annotations.NullMarked;
