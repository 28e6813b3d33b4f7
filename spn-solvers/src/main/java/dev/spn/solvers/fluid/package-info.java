/**
 * The fluid approximation, or continuous relaxation, of a net (Silva and Recalde, Annual Reviews in
 * Control 28, 2004). Tokens become real amounts and firings become flows, so the cost does not grow
 * with the number of tokens.
 */
@NullMarked
package dev.spn.solvers.fluid;

import org.jspecify.annotations.NullMarked;
