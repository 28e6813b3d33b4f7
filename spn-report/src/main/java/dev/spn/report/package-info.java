/**
 * Net drawings, charts and the HTML report. This package holds the two plugins through which all of
 * it is reached.
 */
@NullMarked
package dev.spn.report;

import org.jspecify.annotations.NullMarked;
