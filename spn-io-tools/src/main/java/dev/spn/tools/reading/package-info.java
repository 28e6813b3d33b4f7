/**
 * What the readers of other tools' files share: the parsing of infix expressions and of densities,
 * and the gathering of faults, assumptions and positions.
 */
@NullMarked
package dev.spn.tools.reading;

import org.jspecify.annotations.NullMarked;
