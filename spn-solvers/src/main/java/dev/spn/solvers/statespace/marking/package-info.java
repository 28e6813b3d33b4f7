/**
 * Markings packed as bit fields in {@code long} words, and the hash table that gives each a number.
 */
@NullMarked
package dev.spn.solvers.statespace.marking;

import org.jspecify.annotations.NullMarked;
