package dev.spn.core.discovery;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Service;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds plugins with {@link ServiceLoader}, each kind when it is first asked for. A name goes to a
 * plugin that was given by hand, else to ours, else to the first that is found.
 */
public final class PluginRegistry implements Plugins {
  /** Each kind of plugin, with the word that messages call it by. */
  static final Map<Class<? extends Plugin>, String> KINDS =
      Map.of(
          Solver.class, "solver",
          Analysis.class, "analysis",
          Distribution.class, "distribution",
          FiringPolicy.class, "policy",
          Importer.class, "importer",
          Exporter.class, "exporter");

  private final List<ClassLoader> loaders = new ArrayList<>();
  private final List<Path> folders;
  private final List<Plugin> given;
  private final Map<Class<?>, List<?>> loaded = new HashMap<>();
  private final Set<String> faults = new TreeSet<>();

  /**
   * Loads nothing yet, unless there are folders: what is wrong with those is known at once.
   *
   * @throws ModelException if a folder cannot be listed
   */
  public PluginRegistry(ClassLoader loader, List<Path> folders, List<Plugin> given) {
    this.folders =
        folders.stream().map(folder -> folder.toAbsolutePath().normalize()).distinct().toList();
    this.given = List.copyOf(given);
    loaders.add(loader);
    for (Path folder : this.folders) {
      loaders.addAll(PluginFolder.loaders(folder, faults::add));
    }
    if (loaders.size() > 1) {
      KINDS.keySet().forEach(this::all);
      serviceProviders();
    }
  }

  @Override
  @SuppressWarnings("unchecked") // Each list is stored under the class of its elements.
  public synchronized <P extends Plugin> List<P> all(Class<P> kind) {
    if (!KINDS.containsKey(kind)) {
      throw new IllegalArgumentException(kind.getName() + " is no kind of plugin");
    }
    return (List<P>) loaded.computeIfAbsent(kind, key -> load(kind));
  }

  @Override
  public String origin(Plugin plugin) {
    return PluginGuard.of(plugin)
        .map(PluginGuard::jar)
        .orElseGet(() -> ProviderSearch.jar(plugin.getClass()));
  }

  @Override
  public synchronized List<String> faults() {
    return List.copyOf(faults);
  }

  /** The folders of plugins, as absolute paths. */
  public List<Path> folders() {
    return folders;
  }

  /**
   * Identifies each plugin that a result can depend on. Two registries of one version with equal
   * fingerprints give the same digits, unless a plugin was added by hand, since its state is
   * unknown.
   */
  public Set<String> fingerprint() {
    Set<String> identities = new TreeSet<>();
    for (Class<? extends Plugin> kind :
        List.of(Solver.class, Distribution.class, FiringPolicy.class)) {
      for (Plugin plugin : all(kind)) {
        String origin =
            PluginGuard.of(plugin).map(guard -> " (" + build(guard.target()) + ")").orElse("");
        identities.add("the " + KINDS.get(kind) + " " + Names.quote(plugin.name()) + origin);
      }
    }
    for (ServiceProvider<?> provider : serviceProviders()) {
      if (!ProviderSearch.isOurs(provider)) {
        identities.add("a service (" + build(provider) + ")");
      }
    }
    return identities;
  }

  private String build(Object plugin) {
    return given.contains(plugin) ? "added by hand" : ProviderSearch.build(plugin.getClass());
  }

  /** The plugin of this name, or a {@link ModelException} that calls its kind by the given word. */
  public <P extends Plugin> P require(Class<P> kind, String word, String name) {
    return find(kind, name)
        .orElseThrow(
            () ->
                new ModelException(
                    Location.NONE,
                    "no " + word + " is named " + Names.quote(name),
                    MissingModules.advice(this, kind, name)
                        .orElseGet(() -> Names.suggest(name, names(kind)))));
  }

  /** Refuses an option that no plugin takes, which would otherwise be ignored in silence. */
  public void requireOptions(Set<String> keys) {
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

  /** One provider for each service that is on offer. */
  @SuppressWarnings("unchecked") // The list is stored under the class of its elements.
  public synchronized List<ServiceProvider<?>> serviceProviders() {
    return (List<ServiceProvider<?>>)
        loaded.computeIfAbsent(ServiceProvider.class, key -> loadProviders());
  }

  private List<ServiceProvider<?>> loadProviders() {
    Map<Class<?>, ServiceProvider<?>> byType = new LinkedHashMap<>();
    for (ServiceProvider<?> provider :
        ProviderSearch.find(ServiceProvider.class, loaders, faults::add)) {
      try {
        Class<?> type = provider.type();
        // Reading an annotation takes milliseconds of the start, and ours need no check.
        Service service =
            ProviderSearch.isOurs(provider) ? null : type.getAnnotation(Service.class);
        if ((service != null && service.value().equals("dev.spn:spn-core"))
            || byType.putIfAbsent(type, provider) != null) {
          leaveOut(provider, "the service " + type.getSimpleName() + " is provided already");
        }
      } catch (RuntimeException | LinkageError e) {
        leaveOut(provider, ProviderSearch.describe(e));
      }
    }
    return List.copyOf(byType.values());
  }

  private <P extends Plugin> List<P> load(Class<P> kind) {
    Map<String, P> byName = new LinkedHashMap<>();
    for (Plugin plugin : given) {
      if (kind.isInstance(plugin)) {
        admit(kind, kind.cast(plugin), byName, Set.of());
      }
    }
    Set<String> replaced = Set.copyOf(byName.keySet());
    for (P plugin : ProviderSearch.find(kind, loaders, faults::add)) {
      if (!ProviderSearch.isOurs(plugin)) {
        admit(kind, plugin, byName, replaced);
      } else {
        byName.putIfAbsent(plugin.name(), plugin);
      }
    }
    return List.copyOf(byName.values());
  }

  private <P extends Plugin> void admit(
      Class<P> kind, P plugin, Map<String, P> byName, Set<String> replaced) {
    try {
      P guarded = PluginGuard.around(kind, plugin);
      String name = guarded.name();
      if (kind == Solver.class && name.equals("auto")) {
        leaveOut(plugin, "the name \"auto\" stands for the choice among all solvers");
        return;
      }
      P holder = byName.putIfAbsent(name, guarded);
      if (holder != null && !replaced.contains(name)) {
        leaveOut(
            plugin,
            "the name "
                + Names.quote(name)
                + " is taken by the "
                + KINDS.get(kind)
                + " from "
                + origin(holder));
      }
    } catch (RuntimeException | LinkageError e) {
      leaveOut(plugin, ProviderSearch.describe(e));
    }
  }

  private void leaveOut(Object plugin, String why) {
    faults.add(
        ProviderSearch.fault(
            plugin.getClass().getName(), ProviderSearch.jar(plugin.getClass()), why));
  }
}
