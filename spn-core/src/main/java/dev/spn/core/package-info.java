/**
 * The way in for programs: {@link dev.spn.core.Spn} reads, solves and writes models with whichever
 * plugins are on the path. Nothing else in this module is exported.
 */
@NullMarked
package dev.spn.core;

import org.jspecify.annotations.NullMarked;
