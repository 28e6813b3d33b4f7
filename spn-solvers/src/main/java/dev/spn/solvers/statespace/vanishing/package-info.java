/**
 * On-the-fly elimination of the vanishing markings of a GSPN. After a timed firing, the immediate
 * firings are followed to the tangible markings in which they end, each with its probability. Loops
 * are solved exactly, and a timeless trap is an error.
 */
@NullMarked
package dev.spn.solvers.statespace.vanishing;

import org.jspecify.annotations.NullMarked;
