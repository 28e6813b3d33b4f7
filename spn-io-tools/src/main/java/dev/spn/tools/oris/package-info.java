/**
 * The stochastic nets of the ORIS editor. Marking updates become arcs whose weights depend on the
 * marking.
 */
@NullMarked
package dev.spn.tools.oris;

import org.jspecify.annotations.NullMarked;
