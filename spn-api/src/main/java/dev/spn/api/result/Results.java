package dev.spn.api.result;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateProbabilities;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The measures of one net, each with its accuracy and the solver that found it. */
public interface Results {
  /** The net that was solved, with its parameters. */
  Net net();

  /** The answers by the measures' names, in the order asked. */
  Map<String, Answer> answers();

  /**
   * The value of a measure that is no curve.
   *
   * @throws IllegalArgumentException if there is no such measure, or it is a curve
   */
  default Estimate get(String measure) {
    Answer answer = answers().get(measure);
    if (answer instanceof Answer.Single single) {
      return single.estimate();
    }
    throw new IllegalArgumentException(
        answer == null
            ? "no measure is named "
                + Names.quote(measure)
                + "; "
                + Names.suggest(measure, answers().keySet())
            : Names.quote(measure) + " is a curve; take it from curve()");
  }

  /**
   * The points of a measure with a list or a range, or of a distribution.
   *
   * @throws IllegalArgumentException if there is no such curve
   */
  default Answer.Curve curve(String measure) {
    if (answers().get(measure) instanceof Answer.Curve curve) {
      return curve;
    }
    throw new IllegalArgumentException("no curve is named " + Names.quote(measure));
  }

  /** What varies along a curve: the time, a level or a probability. */
  default Measure.Axis axis(String measure) {
    return net().measures().stream()
        .filter(each -> each.name().equals(measure))
        .findFirst()
        .map(Measure::axis)
        .orElse(Measure.Axis.TIME);
  }

  /** The name of the solver that answered each measure; several are joined by {@code +}. */
  Map<String, String> solvers();

  /** The size of the state space, if one was built. */
  Optional<StateCounts> states();

  /** The number of firings, if anything was simulated. */
  OptionalLong firings();

  /** The probability of each state, if the options asked for it. */
  Optional<StateProbabilities> probabilities();

  /** What the user should know before trusting the numbers. */
  List<String> warnings();

  /** The seconds that each phase took, such as {@code explore} and {@code solve}. */
  Map<String, Double> seconds();
}
