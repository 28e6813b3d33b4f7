/** The {@code bench} command, which chooses a table of measurements and prints it. */
@NullMarked
package dev.spn.bench;

import org.jspecify.annotations.NullMarked;
