package dev.spn.core.run;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.Solver;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Finds plugins with {@link ServiceLoader}, each kind when it is first asked for. */
public final class Catalogue implements Plugins {
  private final ClassLoader loader;
  private final List<Plugin> given;
  private final Map<Class<?>, List<?>> loaded = new ConcurrentHashMap<>();

  /** The given plugins come first, and hide any found ones of their name. */
  public Catalogue(ClassLoader loader, List<Plugin> given) {
    this.loader = loader;
    this.given = given;
  }

  @Override
  @SuppressWarnings("unchecked") // Each list is stored under the class of its elements.
  public <P extends Plugin> List<P> all(Class<P> kind) {
    return (List<P>) loaded.computeIfAbsent(kind, key -> load(kind));
  }

  /** The plugin of this name, or a {@link ModelException} that calls its kind by the given word. */
  public <P extends Plugin> P require(Class<P> kind, String word, String name) {
    Optional<P> plugin = find(kind, name);
    if (plugin.isEmpty()) {
      throw new ModelException(
          Location.NONE,
          "no " + word + " is named " + Names.quote(name),
          Names.suggest(name, names(kind)));
    }
    return plugin.get();
  }

  /** Refuses an option that no plugin takes, which would otherwise be ignored in silence. */
  void requireOptions(Set<String> keys) {
    if (keys.isEmpty()) {
      return;
    }
    Set<String> known = new TreeSet<>();
    for (Class<? extends Plugin> kind :
        List.of(Solver.class, Importer.class, Exporter.class, Analysis.class)) {
      all(kind).forEach(plugin -> known.addAll(plugin.options().keySet()));
    }
    for (String key : keys) {
      if (!known.contains(key)) {
        throw new ModelException(
            Location.NONE,
            "no plugin takes the option " + Names.quote(key),
            Names.suggest(key, known));
      }
    }
  }

  @SuppressWarnings("unchecked") // The list is stored under the class of its elements.
  List<ServiceProvider<?>> serviceProviders() {
    return (List<ServiceProvider<?>>)
        loaded.computeIfAbsent(
            ServiceProvider.class,
            key -> {
              List<ServiceProvider<?>> providers = new ArrayList<>();
              for (ServiceProvider<?> provider :
                  ServiceLoader.load(ServiceProvider.class, loader)) {
                providers.add(provider);
              }
              return List.copyOf(providers);
            });
  }

  private <P extends Plugin> List<P> load(Class<P> kind) {
    Map<String, P> byName = new LinkedHashMap<>();
    for (Plugin plugin : given) {
      if (kind.isInstance(plugin)) {
        byName.putIfAbsent(plugin.name(), kind.cast(plugin));
      }
    }
    for (P plugin : ServiceLoader.load(kind, loader)) {
      byName.putIfAbsent(plugin.name(), plugin);
    }
    return List.copyOf(byName.values());
  }
}
