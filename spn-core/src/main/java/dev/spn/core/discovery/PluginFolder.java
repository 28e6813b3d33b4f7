package dev.spn.core.discovery;

import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.core.file.Jars;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Gives each plugin in a folder a class loader of its own. A jar that lists plugins is loaded with
 * the jars beside it that list none, and the jars of a subfolder are loaded together.
 */
final class PluginFolder {
  private static final String SERVICE_FILE_PREFIX =
      "META-INF/services/" + Plugin.class.getPackageName() + ".";

  private final Consumer<String> faults;
  private final List<Path> plugins = new ArrayList<>();
  private final List<Path> libraries = new ArrayList<>();

  private PluginFolder(List<Path> files, Consumer<String> faults) {
    this.faults = faults;
    for (Path file : files) {
      if (Jars.isJar(file)) {
        classify(file);
      }
    }
  }

  /** The loaders for a folder, or for a single jar. */
  static List<ClassLoader> loaders(Path path, Consumer<String> faults) {
    List<Path> entries = Files.isRegularFile(path) ? List.of(path) : list(path);
    PluginFolder top = new PluginFolder(entries, faults);
    List<ClassLoader> loaders = new ArrayList<>();
    top.plugins.forEach(jar -> loaders.add(top.loader(List.of(jar))));
    for (Path entry : entries) {
      if (Files.isDirectory(entry)) {
        PluginFolder own = new PluginFolder(list(entry), faults);
        if (own.plugins.isEmpty()) {
          own.reportUnused();
        } else {
          loaders.add(own.loader(own.plugins));
        }
      }
    }
    if (top.plugins.isEmpty()) {
      top.reportUnused();
    }
    if (Jars.noneIn(path)) {
      faults.accept(
          "no plugin is loaded from "
              + path
              + (Files.isDirectory(path)
                  ? ": there is no .jar file in it, nor in a folder in it"
                  : ": it is no .jar file")
              + "; name the folder that holds the plugin's jar, such as its target");
    }
    return loaders;
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    } catch (IOException e) {
      throw new ModelException(
          Location.NONE,
          folder + (Files.exists(folder) ? ": cannot be listed" : ": no such folder of plugins"),
          "name a folder that holds the plugins' jars");
    }
  }

  private void classify(Path jar) {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      (listsPlugins(zip) ? plugins : libraries).add(jar);
    } catch (IOException e) {
      faults.accept(jar.getFileName() + " is left out: it is no jar (" + e.getMessage() + ")");
    }
  }

  private static boolean listsPlugins(ZipFile jar) throws IOException {
    List<Class<?>> kinds = new ArrayList<>(PluginRegistry.KINDS.keySet());
    kinds.add(ServiceProvider.class);
    for (Class<?> kind : kinds) {
      ZipEntry list = jar.getEntry(SERVICE_FILE_PREFIX + kind.getSimpleName());
      if (list != null) {
        try (InputStream in = jar.getInputStream(list)) {
          if (ProviderSearch.providerNames(in).findAny().isPresent()) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private void reportUnused() {
    for (Path jar : libraries) {
      faults.accept(
          jar.getFileName() + " is left out: it lists no plugin in " + SERVICE_FILE_PREFIX + "*");
    }
  }

  private ClassLoader loader(List<Path> first) {
    List<URL> urls = new ArrayList<>();
    for (Path jar : Stream.concat(first.stream(), libraries.stream()).toList()) {
      try {
        urls.add(jar.toUri().toURL());
      } catch (MalformedURLException e) {
        throw new UncheckedIOException(e);
      }
    }
    return new PluginClassLoader(
        String.valueOf(first.get(0).getFileName()), urls.toArray(new URL[0]));
  }
}
