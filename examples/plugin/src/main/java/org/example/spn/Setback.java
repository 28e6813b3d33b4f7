package org.example.spn;

import dev.spn.api.plugin.FiringPolicy;
import java.util.OptionalDouble;

/** {@code policy setback}: an interruption loses half of the work that is done. */
public final class Setback implements FiringPolicy {
  @Override
  public String name() {
    return "setback";
  }

  @Override
  public String description() {
    return "loses half of the work that is done";
  }

  @Override
  public OptionalDouble resume(double drawn, double remaining) {
    return OptionalDouble.of(remaining + (drawn - remaining) / 2);
  }

  @Override
  public boolean changesRemainder() {
    return true;
  }
}
