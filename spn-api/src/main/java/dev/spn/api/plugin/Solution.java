package dev.spn.api.plugin;

import dev.spn.api.estimate.Answer;
import dev.spn.api.statespace.StateProbabilities;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@link Solver#solve}: an answer for each measure, and the state probabilities if
 * they were asked for.
 */
public final class Solution {
  private final List<Answer> answers;
  private final @Nullable StateProbabilities probabilities;

  private Solution(List<Answer> answers, @Nullable StateProbabilities probabilities) {
    this.answers = answers;
    this.probabilities = probabilities;
  }

  /** A solution with one answer for each measure, in the order asked. */
  public static Solution of(List<? extends Answer> answers) {
    return new Solution(List.copyOf(answers), null);
  }

  /**
   * A copy with the probability of each state, for a measure that {@linkplain
   * dev.spn.api.net.Measure#asksForProbabilities asks} for it.
   */
  public Solution withProbabilities(StateProbabilities stateProbabilities) {
    return new Solution(answers, stateProbabilities);
  }

  /** The answers, in the order asked. */
  public List<Answer> answers() {
    return answers;
  }

  /** The state probabilities, if the solver has them. */
  public Optional<StateProbabilities> probabilities() {
    return Optional.ofNullable(probabilities);
  }
}
