package dev.spn.solvers.regenerative;

import dev.spn.api.service.Context;
import dev.spn.api.service.Options;

/** A run with other options. */
record ContextWithOptions(Context run, @Override Options options) implements Context {
  @Override
  public <T> T service(Class<T> type) {
    return run.service(type);
  }

  @Override
  public void warn(String warning) {
    run.warn(warning);
  }
}
