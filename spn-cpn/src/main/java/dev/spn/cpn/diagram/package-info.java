/**
 * Block diagrams as structures: units, the blocks that join them, exact impact factors, and the
 * stop functions. It knows nothing of nets.
 */
@NullMarked
package dev.spn.cpn.diagram;

import org.jspecify.annotations.NullMarked;
