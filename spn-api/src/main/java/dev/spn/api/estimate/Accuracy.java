package dev.spn.api.estimate;

import java.util.Locale;

/** What an estimate's bounds claim, from the strongest claim to the weakest. */
public enum Accuracy {
  /** Proved to hold the true value, rounding aside. */
  BOUNDED,
  /** From an estimate of the numerical error. */
  ESTIMATED,
  /** A confidence interval. */
  CONFIDENCE,
  /** No claim. */
  APPROXIMATION;

  /** The weaker of the two claims. */
  public Accuracy weaker(Accuracy other) {
    return compareTo(other) >= 0 ? this : other;
  }

  /** The lower-case word that tables and JSON use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
