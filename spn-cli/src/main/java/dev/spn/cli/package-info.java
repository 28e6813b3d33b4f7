/**
 * The {@code spn} command: its arguments, its commands and its exit statuses. Results go to
 * standard output, and all else to standard error.
 */
@NullMarked
package dev.spn.cli;

import org.jspecify.annotations.NullMarked;
