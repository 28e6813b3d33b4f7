/**
 * What every part of a run shares: its cache, its checks of memory and of cancellation, and the
 * scale of costs.
 */
@NullMarked
package dev.spn.solvers.runtime;

import org.jspecify.annotations.NullMarked;
