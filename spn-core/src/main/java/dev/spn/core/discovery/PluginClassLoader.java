package dev.spn.core.discovery;

import dev.spn.api.plugin.Plugin;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Loads a plugin's jars. They see the JDK and spn-api, and none of the libraries that spn uses. */
final class PluginClassLoader extends URLClassLoader {
  static {
    registerAsParallelCapable();
  }

  PluginClassLoader(String name, URL[] jars) {
    super(name, jars, getPlatformClassLoader());
  }

  /**
   * Makes a plugin's loader the thread's context class loader, where its libraries look for their
   * providers. Any other loader changes nothing.
   *
   * @return what to give to {@link #leave}
   */
  static @Nullable ClassLoader enter(@Nullable ClassLoader loader) {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    if (loader instanceof PluginClassLoader) {
      Thread.currentThread().setContextClassLoader(loader);
    }
    return before;
  }

  static void leave(@Nullable ClassLoader before) {
    if (!Objects.equals(Thread.currentThread().getContextClassLoader(), before)) {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (name.startsWith("dev.spn.api.") || name.startsWith("org.jspecify.")) {
      return Class.forName(name, false, Plugin.class.getClassLoader());
    }
    if (!name.startsWith("java.") && findResource(name.replace('.', '/') + ".class") != null) {
      // On the module path, the platform loader would hand out the classes of our libraries too.
      synchronized (getClassLoadingLock(name)) {
        Class<?> loaded = findLoadedClass(name);
        return loaded != null
            ? loaded
            : isOfTheJdk(name) ? super.loadClass(name, resolve) : findClass(name);
      }
    }
    return super.loadClass(name, resolve);
  }

  private boolean isOfTheJdk(String name) {
    try {
      ClassLoader owner = getParent().loadClass(name).getClassLoader();
      return owner == null || owner.equals(getParent());
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
