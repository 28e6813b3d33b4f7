package dev.spn.api.plugin;

import dev.spn.api.service.ClockMemory;

/**
 * A preemption policy: what a transition's delay remembers when the transition is disabled before
 * it fires. A net calls it by name, as in {@code policy prs}. The methods to implement are those of
 * {@link ClockMemory}.
 */
public interface FiringPolicy extends Plugin, ClockMemory {}
