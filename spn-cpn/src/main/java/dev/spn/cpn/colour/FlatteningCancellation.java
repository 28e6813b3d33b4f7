package dev.spn.cpn.colour;

import dev.spn.api.net.Model;
import dev.spn.api.service.Cancellation;
import java.util.concurrent.CancellationException;

/**
 * Checks for cancellation while a model is flattened. A run attaches its {@link Cancellation} to
 * the model; outside a run, only an interrupt stops the work.
 */
public final class FlatteningCancellation {
  private static final int STEPS_PER_CHECK = 256;

  private final Cancellation cancellation;
  private int steps;

  /** For one flattening of this model. */
  public FlatteningCancellation(Model model) {
    cancellation =
        model.attachment(Cancellation.class).orElse(FlatteningCancellation::checkInterrupt);
  }

  private static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the unfolding was interrupted");
    }
  }

  /** Counts a step of work, such as one binding, and checks for cancellation at intervals. */
  public void step() {
    if (++steps % STEPS_PER_CHECK == 0) {
      now();
    }
  }

  /** Checks for cancellation at once, as between two long passes. */
  public void now() {
    cancellation.check();
  }
}
