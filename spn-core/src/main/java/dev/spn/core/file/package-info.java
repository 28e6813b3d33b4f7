/**
 * Writes files so that a failure or an interruption loses nothing, and tells jars from other files.
 * Only the command line shares it.
 */
@NullMarked
package dev.spn.core.file;

import org.jspecify.annotations.NullMarked;
