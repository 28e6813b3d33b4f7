package dev.spn.api.plugin;

import dev.spn.api.service.Context;

/**
 * Offers a {@link dev.spn.api.service.Service} to other modules.
 *
 * @param <T> the service's interface
 */
public interface ServiceProvider<T> {
  /** The service's interface. */
  Class<T> type();

  /** Makes the instance for one run, when a plugin first asks for it. */
  T create(Context context);
}
