/**
 * Multilevel splitting by RESTART, which makes a rare event likelier by copying the paths that come
 * near it. It holds the choice of the levels, the splitting itself, and a check for what splitting
 * cannot make likelier.
 */
@NullMarked
package dev.spn.sim.rareevent.splitting;

import org.jspecify.annotations.NullMarked;
