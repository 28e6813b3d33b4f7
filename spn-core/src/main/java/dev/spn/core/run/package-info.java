/**
 * Wires the services of a run, and chooses a solver for each measure. It knows no plugin by name.
 */
@NullMarked
package dev.spn.core.run;

import org.jspecify.annotations.NullMarked;
