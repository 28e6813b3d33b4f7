package dev.spn.api.plugin;

/** A solver's word on one measure. {@code auto} tries the bids, from the cheapest on. */
public sealed interface Offer {
  /**
   * It can compute the measure.
   *
   * @param cost a rough count of its multiplications and additions
   */
  record Bid(double cost) implements Offer {}

  /**
   * It can, but only when it is asked for by name.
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
   * It can, but {@code auto} turns to it only if no solver bids, or the state space is too large;
   * never because a method failed.
   */
  record Fallback() implements Offer {}

  /**
   * It cannot.
   *
   * @param reason why, as a clause that the user will read
   */
  record Refusal(String reason) implements Offer {}
}
