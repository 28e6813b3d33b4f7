package dev.spn.cpn.diagram;

import java.util.Locale;

/** The five transitions of a unit. */
public enum UnitTransition {
  DEGRADE(Condition.GOOD, Condition.DEGRADED),
  FAIL(Condition.GOOD, Condition.FAILED),
  WEAROUT(Condition.DEGRADED, Condition.FAILED),
  MAINTAIN(Condition.DEGRADED, Condition.GOOD),
  REPAIR(Condition.FAILED, Condition.GOOD);

  public final Condition from;
  public final Condition to;

  /** The three places of a unit. */
  public enum Condition {
    GOOD,
    DEGRADED,
    FAILED;

    /** The place's name. */
    public String place() {
      return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
    }
  }

  UnitTransition(Condition from, Condition to) {
    this.from = from;
    this.to = to;
  }

  /** Whether it is enabled only while the unit runs, as wear and failure are. */
  public boolean needsRunning() {
    return to != Condition.GOOD;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
