package dev.spn.api.service;

import dev.spn.api.net.Net;

/** Looks up a net's distributions and policies, and turns its arcs and expressions into tables. */
@Service("dev.spn:spn-core")
@FunctionalInterface
public interface NetCompiler {
  /**
   * The compiled net. A run compiles each net once.
   *
   * @throws dev.spn.api.source.ModelException for unknown plugins and impossible arguments
   */
  CompiledNet compile(Net net);
}
