/**
 * The declarations and terms of symmetric nets (ISO/IEC 15909-2), as the formulas of a coloured
 * net. Only the {@code structure} of a label has meaning; its text is a comment.
 */
@NullMarked
package dev.spn.pnml.symmetric;

import org.jspecify.annotations.NullMarked;
