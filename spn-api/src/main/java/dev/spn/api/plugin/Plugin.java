package dev.spn.api.plugin;

import java.util.Map;

/** What all plugins have. One instance serves many runs and threads at once. */
public interface Plugin {
  /** The name that users give, unique among plugins of its kind. */
  String name();

  /** One line on what it does. */
  String description();

  /**
   * The keys that it takes with {@code -O}, each with a line of help. Distributions and firing
   * policies take none: all that they depend on is in the model.
   */
  default Map<String, String> options() {
    return Map.of();
  }
}
