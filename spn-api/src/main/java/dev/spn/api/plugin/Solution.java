package dev.spn.api.plugin;

import dev.spn.api.estimate.Answer;
import dev.spn.api.statespace.StateProbabilities;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a solver gives back. */
public final class Solution {
  private final List<Answer> answers;
  private final @Nullable StateProbabilities probabilities;

  private Solution(List<Answer> answers, @Nullable StateProbabilities probabilities) {
    this.answers = answers;
    this.probabilities = probabilities;
  }

  /** An answer to each measure, in the order asked. */
  public static Solution of(List<? extends Answer> answers) {
    return new Solution(List.copyOf(answers), null);
  }

  /**
   * The same with the probability of each state, for a measure that {@linkplain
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
