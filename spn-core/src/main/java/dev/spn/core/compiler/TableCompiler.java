package dev.spn.core.compiler;

import dev.spn.api.net.Net;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.NetCompiler;
import java.util.LinkedHashMap;
import java.util.Map;

/** Compiles nets, and keeps those that were used last: a run may try thousands, each once. */
public final class TableCompiler implements NetCompiler {
  private static final int MOST_KEPT = 8;

  private final Plugins plugins;
  private final Map<Net, CompiledNet> compiled =
      new LinkedHashMap<>(2 * MOST_KEPT, 0.75f, /* accessOrder= */ true);

  /** Distributions and policies are looked up among these plugins. */
  public TableCompiler(Plugins plugins) {
    this.plugins = plugins;
  }

  @Override
  public synchronized CompiledNet compile(Net net) {
    CompiledNet found = compiled.computeIfAbsent(net, key -> new TableNet(net, plugins));
    if (compiled.size() > MOST_KEPT) {
      compiled.remove(compiled.keySet().iterator().next());
    }
    return found;
  }
}
