/**
 * The continuous relaxation of a net (Silva and Recalde, Annual Reviews in Control 28, 2004).
 * Tokens become amounts, and firings flows, so the cost does not grow with the number of tokens.
 */
@NullMarked
package dev.spn.solvers.fluid;

import org.jspecify.annotations.NullMarked;
