/**
 * Reads PRISM's language for CTMCs, and its properties. Each variable becomes a place, each choice
 * of synchronized updates a transition, and each property a measure.
 */
@NullMarked
package dev.spn.tools.prism.reading;

import org.jspecify.annotations.NullMarked;
