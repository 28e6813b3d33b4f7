/**
 * HTML and SVG as trees of elements. All text is escaped on its way out, so a name from a model can
 * never become markup.
 */
@NullMarked
package dev.spn.report.markup;

import org.jspecify.annotations.NullMarked;
