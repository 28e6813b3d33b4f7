/**
 * Where the nodes, edges and labels of a graph go. ELK finds the positions, unless they are given;
 * edges then end on the outlines of their nodes, and labels move to where they hide least.
 */
@NullMarked
package dev.spn.report.layout;

import org.jspecify.annotations.NullMarked;
