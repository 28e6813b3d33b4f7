/**
 * Compiles a net to flat tables: ranges of tokens for its arcs, and straight-line programs for its
 * expressions. The firing rule that runs on them allocates nothing and walks no tree.
 */
@NullMarked
package dev.spn.core.compiler;

import org.jspecify.annotations.NullMarked;
