/**
 * Warnings about nets and measures that are legal, but seldom mean what their author did. Each says
 * what to write, and falls silent once that is written.
 */
@NullMarked
package dev.spn.core.lint;

import org.jspecify.annotations.NullMarked;
