/**
 * Groups of flags that several commands mix in, and the parsers for the values of {@code -p},
 * {@code -m} and {@code --over}. They know no command.
 */
@NullMarked
package dev.spn.cli.option;

import org.jspecify.annotations.NullMarked;
