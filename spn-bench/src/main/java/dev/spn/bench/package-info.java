/**
 * JMH benchmarks of exploration, elimination and solution, and the commands that print them as
 * tables. Solvers are found at run time, so a new one on the class path is timed beside ours.
 */
@NullMarked
package dev.spn.bench;

import org.jspecify.annotations.NullMarked;
