package dev.spn.api.plugin;

import dev.spn.api.service.Service;
import java.util.List;
import java.util.Optional;

/** The plugins that are loaded. A kind is loaded when it is first asked for. */
@Service("dev.spn:spn-core")
public interface Plugins {
  /** The plugins of one kind, such as {@code Solver.class}, in the order found. */
  <P extends Plugin> List<P> all(Class<P> kind);

  /** The name of the jar that a plugin came from. */
  String origin(Plugin plugin);

  /** Why plugins were left out, a sentence for each, among the kinds that are loaded so far. */
  List<String> faults();

  /** The plugin of this kind and name. */
  default <P extends Plugin> Optional<P> find(Class<P> kind, String name) {
    for (P plugin : all(kind)) {
      if (plugin.name().equals(name)) {
        return Optional.of(plugin);
      }
    }
    return Optional.empty();
  }

  /** The names of the plugins of one kind. */
  default List<String> names(Class<? extends Plugin> kind) {
    return all(kind).stream().map(Plugin::name).toList();
  }
}
