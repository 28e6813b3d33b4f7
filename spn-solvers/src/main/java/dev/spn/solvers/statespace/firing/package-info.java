/**
 * The firing rule on packed markings: enabling, firing and rates by arithmetic on whole words. It
 * covers fixed arcs and constant rates; for the rest, callers unpack the marking and ask the
 * compiled net's {@code FiringRule}.
 */
@NullMarked
package dev.spn.solvers.statespace.firing;

import org.jspecify.annotations.NullMarked;
