/**
 * What a report or a plot is to show, and the service that draws it. Callers reach that service
 * through {@code Spn.report} and {@code Spn.plot}.
 */
@NullMarked
package dev.spn.api.report;

import org.jspecify.annotations.NullMarked;
