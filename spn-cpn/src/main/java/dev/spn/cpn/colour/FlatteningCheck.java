package dev.spn.cpn.colour;

import dev.spn.api.net.Model;
import dev.spn.api.service.Cancellation;
import java.util.concurrent.CancellationException;

/**
 * Lets the flattening of a model stop. A run attaches its {@link Cancellation} to the model;
 * outside a run, only an interrupt stops it.
 */
public final class FlatteningCheck {
  private static final int STEPS_A_CHECK = 256;

  private final Cancellation cancellation;
  private int steps;

  /** For one flattening of this model. */
  public FlatteningCheck(Model model) {
    cancellation = model.attachment(Cancellation.class).orElse(FlatteningCheck::checkInterrupt);
  }

  private static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the unfolding was interrupted");
    }
  }

  /** Counts a step, such as one binding, and now and then checks. */
  public void step() {
    if (++steps % STEPS_A_CHECK == 0) {
      now();
    }
  }

  /** Checks, as between two long passes. */
  public void now() {
    cancellation.check();
  }
}
