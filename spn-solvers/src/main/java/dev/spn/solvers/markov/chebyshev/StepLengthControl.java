package dev.spn.solvers.markov.chebyshev;

/**
 * Chooses the length of each {@link ChebyshevStep}, in jumps at its rate q. A step's work grows
 * only as the root of its length, so it is as long as the growth of its terms allows. Where the
 * distribution seems to have stopped changing, a shorter step tests for {@link QuasiStationarity}.
 */
final class StepLengthControl {
  /** The first step spans so many jumps, and each at most so many times the last. */
  private static final double FIRST_JUMPS = 64;

  private static final double MAX_RATIO = 8;

  /** From so many jumps on, a step that proves too long is costly, so steps grow half as fast. */
  private static final double LONG_STEP = 2000;

  /** This limits the memory for the weights of a step. */
  private static final double MAX_JUMPS = 1e9;

  /** Steps aim at this logarithm of the growth. The rounding grows with it, and the work falls. */
  private static final double USUAL_LOG_GROWTH = 1;

  /**
   * Rounding errors excite the modes with complex eigenvalues, which then grow from term to term.
   * Once the last term has this logarithm of its norm, a longer step saves nothing.
   */
  private static final double USUAL_LOG_LAST_NORM = 40;

  /** A test is so short that it stands for at least so many steps. */
  private static final double MIN_REPETITIONS = 16;

  /** While the defect falls quickly, a test is made even if it seems so many times too large. */
  private static final double TEST_MARGIN = 1000;

  private double wanted = FIRST_JUMPS;

  /** After a step that was too long, this lets the next ones come near its length only slowly. */
  private double longest = MAX_JUMPS;

  private boolean isFirst = true;
  private boolean isGrowing = true;
  private boolean seemsSteady;

  /** The length and the defect of the last step that was accepted. */
  private double lastJumps;

  private double lastDefect;

  /** Whether the next step is a test, with so many jumps left. */
  boolean isTest(double jumpsLeft) {
    return seemsSteady && jumpsLeft > MIN_REPETITIONS * FIRST_JUMPS;
  }

  /** The number of equal steps into which the next one divides the jumps that are left. */
  double parts(double jumpsLeft) {
    return Math.max(Math.ceil(jumpsLeft / wanted - 0.2), isTest(jumpsLeft) ? MIN_REPETITIONS : 1);
  }

  /** Notes that a step of so many jumps was too long. */
  void reject(double jumps) {
    longest = 0.4 * jumps;
    wanted = longest;
    isFirst = false;
    isGrowing = false;
  }

  /** Notes a step of so many jumps, with its {@link QuasiStationarity#defect}. */
  void accept(ChebyshevStep step, double jumps, double defect) {
    double excess =
        Math.max(step.logGrowth() / USUAL_LOG_GROWTH, step.logLastNorm() / USUAL_LOG_LAST_NORM);
    double ratio = 1 / Math.max(excess, (jumps < LONG_STEP ? 1 : 2) / MAX_RATIO);
    longest = Math.min(Math.max(1.3, ratio / 2) * longest, MAX_JUMPS);
    // The first step's growth comes of the drift from the initial states, which soon passes.
    wanted = Math.min(longest, jumps * (isFirst ? Math.max(ratio, MAX_RATIO / 2) : ratio));
    isFirst = false;
    // Steps with more terms than jumps have far to grow before they gain anything.
    isGrowing = wanted >= (step.terms() > jumps ? 3 : 1.5) * jumps;

    // A defect shows how far the start of its step was from the steady state. That is taken to
    // fall exponentially.
    double fall = defect < lastDefect ? Math.pow(defect / lastDefect, jumps / lastJumps) : 1;
    seemsSteady = fall * defect <= (fall < 0.1 ? TEST_MARGIN : 1) * step.error();
    lastJumps = jumps;
    lastDefect = defect;
  }

  /** Whether the steps have stopped growing, with no steady state in sight. */
  boolean hasStalled() {
    return !isGrowing && !seemsSteady;
  }
}
