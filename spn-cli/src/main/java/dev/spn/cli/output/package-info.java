/**
 * Shows results as tables, JSON and CSV. Tables round to the digits that are right; JSON and CSV
 * keep every bit, with the bounds beside it.
 */
@NullMarked
package dev.spn.cli.output;

import org.jspecify.annotations.NullMarked;
