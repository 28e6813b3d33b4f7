package dev.spn.solvers.runtime;

import dev.spn.api.service.Context;
import dev.spn.api.service.Options;

/**
 * The context of one step of an analysis. It has the run's services, but options and a cache of its
 * own, so that the chains of many steps are not all kept until the run ends.
 */
public final class StepContext implements Context {
  private final Context run;
  private final Options options;
  private final RunCache cache = new RunCache();

  /** With other options than the run's. */
  public StepContext(Context run, Options options) {
    this.run = run;
    this.options = options;
  }

  /** With the run's options. */
  public StepContext(Context run) {
    this(run, run.options());
  }

  @Override
  public Options options() {
    return options;
  }

  @Override
  public <T> T service(Class<T> type) {
    return type == RunCache.class ? type.cast(cache) : run.service(type);
  }

  @Override
  public void warn(String warning) {
    run.warn(warning);
  }
}
