/**
 * Colours, their sets, and the value of a formula once its variables are bound. A colour is a tuple
 * of atoms, and an atom is a name or a whole number that may belong to several sets.
 */
@NullMarked
package dev.spn.cpn.colour;

import org.jspecify.annotations.NullMarked;
