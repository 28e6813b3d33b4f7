/**
 * The successor function of the tangible reachability graph. {@code Expander} is the plain form,
 * for one marking at a time; {@code BatchExpander} gives the same successors faster, for many.
 */
@NullMarked
package dev.spn.solvers.statespace.successor;

import org.jspecify.annotations.NullMarked;
