/**
 * How a command declares its flags, the groups of flags that several commands share, and the
 * parsers for the values of {@code -p}, {@code -m} and {@code --over}. They know no command.
 */
@NullMarked
package dev.spn.cli.option;

import org.jspecify.annotations.NullMarked;
