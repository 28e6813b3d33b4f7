/**
 * The HTML report, a class for each section. The page has no script and loads nothing. Only its
 * measures must succeed; any other study that fails or takes too long leaves a note.
 */
@NullMarked
package dev.spn.report.page;

import org.jspecify.annotations.NullMarked;
