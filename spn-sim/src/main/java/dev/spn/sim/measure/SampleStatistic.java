package dev.spn.sim.measure;

/** What is asked of the values that the sample paths give. */
public enum SampleStatistic {
  MEAN,
  VARIANCE,
  CDF,
  TAIL,
  QUANTILE,
  DISTRIBUTION,
  /** The share of the paths that satisfy an {@code until}. */
  PATH_PROBABILITY;

  /** Whether it is the mean of an observation that is 1 or 0. */
  public boolean isProportion() {
    return switch (this) {
      case CDF, TAIL, PATH_PROBABILITY -> true;
      case MEAN, VARIANCE, QUANTILE, DISTRIBUTION -> false;
    };
  }
}
