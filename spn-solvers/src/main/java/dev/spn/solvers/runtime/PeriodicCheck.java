package dev.spn.solvers.runtime;

import dev.spn.api.service.Cancellation;

/** Checks for cancellation about once a millisecond, in a loop whose steps may be of any size. */
public final class PeriodicCheck {
  private static final double OPERATIONS_PER_CHECK = 1e6;

  private final Cancellation cancellation;
  private double operations;

  /** For one thread. */
  public PeriodicCheck(Cancellation cancellation) {
    this.cancellation = cancellation;
  }

  /** Counts about so many operations, and checks if enough have gone by. */
  public void after(double done) {
    operations += done;
    if (operations >= OPERATIONS_PER_CHECK) {
      operations = 0;
      cancellation.check();
    }
  }
}
