/**
 * The {@code .rbd} format, and the coloured net of a block diagram: a token for each unit, three
 * places and five transitions, with the stop constraints as guards.
 */
@NullMarked
package dev.spn.cpn.rbd;

import org.jspecify.annotations.NullMarked;
