/**
 * Finds the plugins, on the class path and in folders. It keeps other people's plugins from harming
 * the rest: their classes are loaded apart, and their faults are reported with their jar.
 */
@NullMarked
package dev.spn.core.discovery;

import org.jspecify.annotations.NullMarked;
