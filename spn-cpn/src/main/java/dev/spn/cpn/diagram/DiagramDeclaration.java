package dev.spn.cpn.diagram;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Definition;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A block diagram as it was declared; a model's attachment.
 *
 * @param units its units
 * @param blocks its blocks, the system among them, each with a call such as {@code series(A, B)}
 * @param system the outermost block
 * @param lets the user's named formulas
 */
public record DiagramDeclaration(
    List<Unit> units,
    List<Definition> blocks,
    Formula.Name system,
    List<ColouredNet.LetDeclaration> lets) {
  /** A unit, with the timing of each transition that it has. */
  public record Unit(Formula.Name name, Map<UnitTransition, Timing> timings) {}

  /**
   * The timing of one of a unit's transitions.
   *
   * @param delay null if it is immediate
   * @param shift what is added to the delay; null for nothing
   * @param policy null for the default
   */
  public record Timing(
      Formula.@Nullable Call delay, @Nullable Formula shift, @Nullable String policy) {
    /** The same text for the same timing, wherever it is written. */
    @Override
    public String toString() {
      return (delay == null ? "immediate" : delay.toString())
          + (shift == null ? "" : " shift " + shift)
          + (policy == null ? "" : " policy " + policy);
    }
  }
}
