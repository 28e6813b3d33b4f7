package dev.spn.api.plugin;

/**
 * A solver's reply to {@link Solver#assess} for one measure. Unless the user names a solver, those
 * that bid are tried in the order of their cost.
 */
public sealed interface Offer {
  /**
   * The solver can compute the measure.
   *
   * @param cost a rough count of its multiplications and additions
   */
  record Bid(double cost) implements Offer {}

  /**
   * The solver can compute the measure, but is used only if the user names it.
   *
   * @param reason why it holds back from this measure, as a clause that the user reads if {@code
   *     auto} has to simulate; empty for a solver that never bids
   */
  record OnRequest(String reason) implements Offer {
    /** The offer of a solver that never bids. */
    public OnRequest() {
      this("");
    }
  }

  /**
   * The solver can compute the measure, but is used only if no solver bids or the state space is
   * too large, and never because another method failed. The simulator makes this offer.
   */
  record Fallback() implements Offer {}

  /**
   * The solver cannot compute the measure.
   *
   * @param reason why, as a clause that the user will read
   */
  record Refusal(String reason) implements Offer {}
}
