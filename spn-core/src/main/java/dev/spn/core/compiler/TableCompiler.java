package dev.spn.core.compiler;

import dev.spn.api.net.Net;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.NetCompiler;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Compiles nets to tables. It caches only the most recently used, since a sweep may compile
 * thousands of nets and use each once.
 */
public final class TableCompiler implements NetCompiler {
  private static final int MAX_CACHED = 8;

  private final Plugins plugins;
  private final Map<Net, CompiledNet> compiled =
      new LinkedHashMap<>(2 * MAX_CACHED, 0.75f, /* accessOrder= */ true);

  /** Distributions and policies are looked up among these plugins. */
  public TableCompiler(Plugins plugins) {
    this.plugins = plugins;
  }

  @Override
  public synchronized CompiledNet compile(Net net) {
    CompiledNet found = compiled.computeIfAbsent(net, key -> new TableNet(net, plugins));
    if (compiled.size() > MAX_CACHED) {
      compiled.remove(compiled.keySet().iterator().next());
    }
    return found;
  }
}
