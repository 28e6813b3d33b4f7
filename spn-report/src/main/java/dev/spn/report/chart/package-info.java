/**
 * Charts of results: curves with their error bands, ranked bars, and the course of one simulated
 * path.
 */
@NullMarked
package dev.spn.report.chart;

import org.jspecify.annotations.NullMarked;
