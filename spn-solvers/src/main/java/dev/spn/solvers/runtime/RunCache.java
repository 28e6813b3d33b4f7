package dev.spn.solvers.runtime;

import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.service.Context;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The service by which the solvers of one run share what they work out about its chains. */
public final class RunCache {
  private final Map<List<Object>, Object> known = new HashMap<>();

  /** Offers the service. */
  public static final class Provider implements ServiceProvider<RunCache> {
    @Override
    public Class<RunCache> type() {
      return RunCache.class;
    }

    @Override
    public RunCache create(Context context) {
      return new RunCache();
    }
  }

  /** The value of this type about a subject, which is worked out if it is not known yet. */
  public <T> T get(Class<T> type, Object subject, Supplier<T> work) {
    List<Object> key = List.of(type, subject);
    Object value = known.get(key);
    if (value == null) {
      value = work.get();
      known.put(key, value);
    }
    return type.cast(value);
  }
}
