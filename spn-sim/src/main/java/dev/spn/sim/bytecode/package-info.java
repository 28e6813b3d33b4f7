/**
 * The fast path for small nets of plain exponential transitions: Gillespie's direct method,
 * compiled to one loop of bytecode for each net. The marking lives in local variables, and no
 * branch depends on which transition fires.
 */
@NullMarked
package dev.spn.sim.bytecode;

import org.jspecify.annotations.NullMarked;
