/**
 * GreatSPN's project files, in and out, and its older pairs of {@code .net} and {@code .def} files.
 * A pair is first turned into the elements of a project, so both have one meaning.
 */
@NullMarked
package dev.spn.tools.greatspn;

import org.jspecify.annotations.NullMarked;
