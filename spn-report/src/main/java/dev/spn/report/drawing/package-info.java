/**
 * Pictures of a model in the notations of the field: the net, its reachability graph, a block
 * diagram and a fault tree.
 */
@NullMarked
package dev.spn.report.drawing;

import org.jspecify.annotations.NullMarked;
