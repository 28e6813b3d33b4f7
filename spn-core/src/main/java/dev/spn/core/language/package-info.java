/**
 * Reads and writes the {@code .spn} language. The parser only gathers declarations; their names and
 * values are checked by the same builder that Java callers use.
 */
@NullMarked
package dev.spn.core.language;

import org.jspecify.annotations.NullMarked;
