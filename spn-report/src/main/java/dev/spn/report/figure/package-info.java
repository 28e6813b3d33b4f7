/**
 * Plane geometry, lettering, and a canvas that makes SVG. Styles are plain attributes and
 * arrowheads are paths, so a picture looks the same in a browser, an editor and a slide.
 */
@NullMarked
package dev.spn.report.figure;

import org.jspecify.annotations.NullMarked;
