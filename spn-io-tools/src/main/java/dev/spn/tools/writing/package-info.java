/**
 * What the writers for other tools share. Their languages have ASCII names, and tell truth values
 * from integers and reals, where ours has only numbers.
 */
@NullMarked
package dev.spn.tools.writing;

import org.jspecify.annotations.NullMarked;
