package dev.spn.sim.reachability;

import java.util.Arrays;

/** A marking as the key of a map. */
public final class MarkingKey {
  private final int[] tokens;

  /** Wraps the array without copying it, so it must not change while the key is in a map. */
  public MarkingKey(int[] tokens) {
    this.tokens = tokens;
  }

  /** The tokens in each place. */
  public int[] tokens() {
    return tokens;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof MarkingKey marking && Arrays.equals(tokens, marking.tokens);
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (int count : tokens) {
      hash = (hash + count) * 0x9e3779b1;
    }
    return hash;
  }
}
