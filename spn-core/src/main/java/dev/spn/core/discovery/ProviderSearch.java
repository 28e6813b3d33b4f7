package dev.spn.core.discovery;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * Instantiates the {@link ServiceLoader} providers of one interface. A provider that fails is
 * reported and skipped.
 */
public final class ProviderSearch {
  /**
   * Ends the search, since a service file that cannot be read fails again at every step of the
   * iterator.
   */
  private static final int MAX_FAULTS = 100;

  private ProviderSearch() {}

  /** Ours come first, so that no order of the class path lets another take one of our names. */
  static <T> List<T> find(Class<T> kind, List<ClassLoader> loaders, Consumer<String> faults) {
    List<T> ours = new ArrayList<>();
    List<T> others = new ArrayList<>();
    for (ClassLoader loader : loaders) {
      Iterator<ServiceLoader.Provider<T>> providers =
          ServiceLoader.load(kind, loader).stream().iterator();
      for (int failed = 0; failed < MAX_FAULTS; ) {
        Class<?> type = null;
        try {
          if (!providers.hasNext()) {
            break;
          }
          ServiceLoader.Provider<T> provider = providers.next();
          type = provider.type();
          T made = make(provider, loader);
          (isOurs(made) ? ours : others).add(made);
        } catch (ServiceConfigurationError | LinkageError e) {
          failed++;
          faults.accept(
              type == null
                  ? fault("a plugin", declarer(kind, loader, e), describe(e))
                  : fault(type.getName(), jar(type), describe(e)));
        }
      }
    }
    ours.addAll(others);
    return ours;
  }

  private static <T> T make(ServiceLoader.Provider<T> provider, ClassLoader loader) {
    ClassLoader before = PluginClassLoader.enter(loader);
    try {
      return provider.get();
    } finally {
      PluginClassLoader.leave(before);
    }
  }

  /** Whether a plugin is one of this project's. */
  public static boolean isOurs(Object plugin) {
    return plugin.getClass().getName().startsWith("dev.spn.")
        && !(plugin.getClass().getClassLoader() instanceof PluginClassLoader);
  }

  static String fault(String plugin, String jar, String why) {
    return plugin + " from " + jar + " is left out: " + why;
  }

  /** The root of a failure, in a clause. */
  static String describe(Throwable failure) {
    if (failure instanceof NoClassDefFoundError
        && failure.getCause() instanceof ClassNotFoundException missing) {
      return "it needs the class " + missing.getMessage() + ", which is in none of its jars";
    }
    boolean wraps =
        failure instanceof ServiceConfigurationError
            || failure instanceof ExceptionInInitializerError;
    Throwable cause = failure.getCause();
    if (wraps && cause != null) {
      return describe(cause);
    }
    return wraps ? String.valueOf(failure.getMessage()) : failure.toString();
  }

  /** The name of the jar or the folder that a class came from. */
  static String jar(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null
        ? "an unknown jar"
        : fileName(source.getLocation().getPath());
  }

  /** A class, and the checksum of its jar if it is in one, which tells two builds apart. */
  static String build(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    if (source == null
        || source.getLocation() == null
        || !source.getLocation().getPath().endsWith(".jar")) {
      return type.getName();
    }
    try (CheckedInputStream in =
        new CheckedInputStream(source.getLocation().openStream(), new CRC32())) {
      in.transferTo(OutputStream.nullOutputStream());
      return type.getName() + ", build " + Long.toHexString(in.getChecksum().getValue());
    } catch (IOException e) {
      throw new ModelException(
          Location.NONE, jar(type) + " cannot be read any more", "put it back");
    }
  }

  private static String fileName(String urlPath) {
    String path = URLDecoder.decode(urlPath.replace("+", "%2B"), StandardCharsets.UTF_8);
    return new File(path.replaceFirst("!/?$", "")).getName();
  }

  /** The jars that list a provider which does not load; the failure seldom says which it is. */
  private static String declarer(Class<?> kind, ClassLoader loader, Throwable failure) {
    String list = "META-INF/services/" + kind.getName();
    Set<String> jars = new TreeSet<>();
    try {
      for (URL url : Collections.list(loader.getResources(list))) {
        URLConnection connection = url.openConnection();
        connection.setUseCaches(false);
        try (InputStream in = connection.getInputStream()) {
          if (providerNames(in).anyMatch(name -> !loads(kind, name, loader))) {
            jars.add(fileName(url.getPath().replace("/" + list, "")));
          }
        }
      }
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
    return jars.isEmpty() ? "an unknown jar" : String.join(" or ", jars);
  }

  /** The classes that a file in META-INF/services lists. */
  static Stream<String> providerNames(InputStream list) throws IOException {
    return new String(list.readAllBytes(), StandardCharsets.UTF_8)
        .lines()
        .map(line -> line.replaceFirst("#.*", "").strip())
        .filter(name -> !name.isEmpty());
  }

  private static boolean loads(Class<?> kind, String name, ClassLoader loader) {
    try {
      Class<?> type = Class.forName(name, false, loader);
      return kind.isAssignableFrom(type.getConstructor().getDeclaringClass());
    } catch (ReflectiveOperationException | LinkageError e) {
      return false;
    }
  }
}
