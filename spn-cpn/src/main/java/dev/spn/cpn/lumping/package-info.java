/**
 * Finds the interchangeable branches of a block, and counts how many are in each state in place of
 * tracking each. With exponential delays that is an exact lumping (Kemeny and Snell, Finite Markov
 * Chains, 1960).
 */
@NullMarked
package dev.spn.cpn.lumping;

import org.jspecify.annotations.NullMarked;
