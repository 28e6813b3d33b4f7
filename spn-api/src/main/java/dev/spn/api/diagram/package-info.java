/**
 * Reliability block diagrams as their users see them: each part's exact impact on the system, and
 * what a set of failed units stops.
 */
@NullMarked
package dev.spn.api.diagram;

import org.jspecify.annotations.NullMarked;
