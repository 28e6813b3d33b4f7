package dev.spn.core.compiler;

import dev.spn.api.net.Net;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.NetCompiler;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Compiles each net of a run once. */
public final class TableCompiler implements NetCompiler {
  private final Plugins plugins;
  private final Map<Net, CompiledNet> compiled = new ConcurrentHashMap<>();

  /** Distributions and policies are looked up among these plugins. */
  public TableCompiler(Plugins plugins) {
    this.plugins = plugins;
  }

  @Override
  public CompiledNet compile(Net net) {
    return compiled.computeIfAbsent(net, key -> new TableNet(net, plugins));
  }
}
