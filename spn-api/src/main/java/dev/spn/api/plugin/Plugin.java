package dev.spn.api.plugin;

import java.util.Map;

/**
 * The base of all plugin interfaces. One instance serves many runs and threads at once, so it must
 * be thread-safe, and is best stateless.
 */
public interface Plugin {
  /** The name that users give, unique among plugins of its kind. */
  String name();

  /** One line on what it does, which {@code spn plugins} shows. */
  String description();

  /**
   * The keys that it takes with {@code -O key=value}, each with a line of help. It reads the values
   * from {@link dev.spn.api.service.Options#pluginOptions}; a key that no plugin declares is
   * refused. Distributions and firing policies take none: all that they depend on is in the model.
   */
  default Map<String, String> options() {
    return Map.of();
  }
}
