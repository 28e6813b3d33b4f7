/** What a report or a plot is to show. {@code Spn.report} and {@code Spn.plotCharts} take these. */
@NullMarked
package dev.spn.api.report;

import org.jspecify.annotations.NullMarked;
