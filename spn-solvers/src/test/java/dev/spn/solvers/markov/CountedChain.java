package dev.spn.solvers.markov;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToDoubleFunction;

/**
 * A birth-death chain that counts the requests for its columns: one for each block of a product.
 */
public final class CountedChain implements Generator {
  private final Generator chain;
  private final AtomicLong requests = new AtomicLong();

  /** With these rates from each state to the next, and to the one before. */
  public CountedChain(int size, IntToDoubleFunction birth, IntToDoubleFunction death) {
    chain =
        SparseGenerator.of(
            size,
            rates -> {
              for (int state = 1; state < size; state++) {
                if (birth.applyAsDouble(state - 1) > 0) {
                  rates.visit(state - 1, state, birth.applyAsDouble(state - 1));
                }
                if (death.applyAsDouble(state) > 0) {
                  rates.visit(state, state - 1, death.applyAsDouble(state));
                }
              }
            });
  }

  /** The requests since this was last called. */
  public long takeRequests() {
    return requests.getAndSet(0);
  }

  @Override
  public int size() {
    return chain.size();
  }

  @Override
  public long entries() {
    return chain.entries();
  }

  @Override
  public double exitRate(int state) {
    return chain.exitRate(state);
  }

  @Override
  public Columns columns(int state) {
    requests.incrementAndGet();
    return chain.columns(state);
  }
}
