/**
 * Decision diagrams for fault trees (Rauzy, Reliability Engineering and System Safety 40, 1993).
 * The top event is a binary decision diagram (BDD), and its minimal cut sets a zero-suppressed one
 * (ZBDD), so neither cost follows the number of cut sets.
 */
@NullMarked
package dev.spn.cpn.bdd;

import org.jspecify.annotations.NullMarked;
