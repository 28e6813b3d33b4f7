/**
 * Static fault trees, and the one that a block diagram is equivalent to: its top event is that the
 * system is stopped.
 */
@NullMarked
package dev.spn.cpn.faulttree;

import org.jspecify.annotations.NullMarked;
