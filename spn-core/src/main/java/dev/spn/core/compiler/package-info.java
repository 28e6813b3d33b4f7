/**
 * Turns a net into flat tables: bounds on places for its arcs, and straight-line register programs
 * for its expressions. The firing rule that runs them allocates nothing and walks no tree.
 */
@NullMarked
package dev.spn.core.compiler;

import org.jspecify.annotations.NullMarked;
