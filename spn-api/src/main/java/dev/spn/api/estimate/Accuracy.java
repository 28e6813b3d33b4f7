package dev.spn.api.estimate;

import java.util.Locale;

/** What an estimate's bounds claim, from the strongest claim to the weakest. */
public enum Accuracy {
  /** Proved to hold the true value, rounding aside. */
  BOUNDED,
  /** The bounds come from an estimate of the numerical error, and are not proved. */
  ESTIMATED,
  /** The bounds are a confidence interval from a simulation, at the level that the options give. */
  CONFIDENCE,
  /** The method is approximate, as a fluid limit is, and the bounds say nothing of its error. */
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
