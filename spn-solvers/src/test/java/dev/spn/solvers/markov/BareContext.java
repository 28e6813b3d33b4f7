package dev.spn.solvers.markov;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The services that a numerical method needs, with no model and no run behind them. */
public final class BareContext implements Context, Workers {
  private final int threads;

  public BareContext(int threads) {
    this.threads = threads;
  }

  @Override
  public Options options() {
    return Options.defaults();
  }

  @Override
  public <T> T service(Class<T> type) {
    Cancellation never = () -> {};
    Progress silent = status -> {};
    return type.cast(type == Cancellation.class ? never : type == Progress.class ? silent : this);
  }

  @Override
  public void warn(String warning) {
    throw new AssertionError(warning);
  }

  @Override
  public int count() {
    return threads;
  }

  /** Several threads start from the last task, so that any reliance on the order shows. */
  @Override
  public void run(int tasks, IntConsumer task) {
    if (threads == 1) {
      IntStream.range(0, tasks).forEach(task);
    } else {
      IntStream.range(0, tasks).parallel().forEach(i -> task.accept(tasks - 1 - i));
    }
  }
}
