/**
 * The tuned path for small nets of plain exponential transitions. The net is compiled to one loop
 * of bytecode with its marking in local variables, and no branch that depends on which transition
 * fires.
 */
@NullMarked
package dev.spn.sim.bytecode;

import org.jspecify.annotations.NullMarked;
