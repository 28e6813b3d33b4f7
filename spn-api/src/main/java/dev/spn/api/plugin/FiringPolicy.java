package dev.spn.api.plugin;

import dev.spn.api.service.ClockMemory;

/** A rule for interrupted delays, which a net calls by name: {@code policy prs}. */
public interface FiringPolicy extends Plugin, ClockMemory {}
