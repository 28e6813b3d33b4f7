package dev.spn.solvers.regenerative;

/**
 * The settings of the quadrature and of the truncated series. Everything is computed at both
 * levels, and what a measure differs by counts as its error.
 */
enum AccuracyLevel {
  ROUGH(14, 1e-13, 1 << 22, 1e-150, 4e-16),
  FINE(20, 1e-15, 1 << 23, 1e-200, 0);

  /** The Gauss points in a panel. */
  final int points;

  /** The share of a state's time or firings that a series may leave out. */
  final double truncation;

  /** The jumps after which a series is closed as if its chain had settled. */
  final int mostJumps;

  /** The least rate of a clock, times its mean. A rate of 0 would cut the chain apart. */
  final double leastRate;

  /** What is taken off 1 minus a CDF, to show whether a result rests on its last digit. */
  final double cdfPerturbation;

  AccuracyLevel(
      int points, double truncation, int mostJumps, double leastRate, double cdfPerturbation) {
    this.points = points;
    this.truncation = truncation;
    this.mostJumps = mostJumps;
    this.leastRate = leastRate;
    this.cdfPerturbation = cdfPerturbation;
  }
}
