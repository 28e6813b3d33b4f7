/**
 * Multilevel splitting by RESTART: the choice of the thresholds, the retrials, and what they cannot
 * see.
 */
@NullMarked
package dev.spn.sim.rareevent.splitting;

import org.jspecify.annotations.NullMarked;
