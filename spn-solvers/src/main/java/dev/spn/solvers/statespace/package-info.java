/**
 * Explores a net's tangible markings breadth first, packed into words and on all cores. Vanishing
 * markings are eliminated as they are met, and never stored.
 */
@NullMarked
package dev.spn.solvers.statespace;

import org.jspecify.annotations.NullMarked;
