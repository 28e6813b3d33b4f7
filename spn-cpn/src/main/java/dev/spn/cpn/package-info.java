/**
 * The plugins that serve both coloured nets and the models that lead to them: the writer of {@code
 * .cspn}, and the analysis of cut sets.
 */
@NullMarked
package dev.spn.cpn;

import org.jspecify.annotations.NullMarked;
