/**
 * From a coloured net to a flat one, with a place for each colour that can occur and a transition
 * for each binding that can fire. Parameters stay symbolic wherever they decide no colour.
 */
@NullMarked
package dev.spn.cpn.unfolding;

import org.jspecify.annotations.NullMarked;
