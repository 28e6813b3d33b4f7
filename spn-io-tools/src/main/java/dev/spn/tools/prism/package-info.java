/**
 * Writes a Markovian net in PRISM's language. Each place is a variable, and each timed transition,
 * with any immediate ones that follow it, a command.
 */
@NullMarked
package dev.spn.tools.prism;

import org.jspecify.annotations.NullMarked;
