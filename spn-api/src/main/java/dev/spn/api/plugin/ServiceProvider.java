package dev.spn.api.plugin;

import dev.spn.api.service.Context;

/**
 * Makes a {@link dev.spn.api.service.Service} available through {@link Context#service}. {@link
 * java.util.ServiceLoader} finds providers as it does plugins.
 *
 * @param <T> the service's interface
 */
public interface ServiceProvider<T> {
  /** The service's interface. */
  Class<T> type();

  /** Makes the instance for one run, when a plugin first asks for it. */
  T create(Context context);
}
