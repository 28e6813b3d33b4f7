package dev.spn.api.result;

/**
 * The model is sound, but cannot be analysed as asked. The message gives the reason and what to
 * try.
 */
public final class AnalysisException extends RuntimeException {
  /**
   * Why the analysis stopped; it decides whether another solver is worth trying. More reasons may
   * be added.
   */
  public enum Reason {
    /** No method that was asked for applies to this net or measure. */
    UNSUPPORTED,
    /** The state space is infinite, or past a limit. */
    TOO_LARGE,
    /** One method failed on this chain, and another may not. */
    METHOD_FAILED,
    /** There is no answer, as in a timeless trap. */
    UNDEFINED,
    /** The time limit came first. */
    OUT_OF_TIME,
    /** A plugin broke its contract. The message names it and its jar. */
    PLUGIN_FAILED
  }

  private final Reason reason;
  private final String problem;

  /**
   * A failure whose message has two lines.
   *
   * @param problem what went wrong, in a sentence
   * @param advice what the user can try
   */
  public AnalysisException(Reason reason, String problem, String advice) {
    super(problem + "\n  " + advice);
    this.reason = reason;
    this.problem = problem;
  }

  /** The kind of failure. */
  public Reason reason() {
    return reason;
  }

  /** The message without the advice. */
  public String problem() {
    return problem;
  }
}
