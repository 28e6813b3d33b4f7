package dev.spn.sim.path;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.sim.firing.RewardVariable;
import dev.spn.sim.firing.TransitionRule;
import java.util.List;
import java.util.stream.IntStream;

/** The errors that can end a sample path, with their advice. */
final class PathErrors {
  private PathErrors() {}

  /**
   * The error for an invalid guard, rate or weight. The net's own firing rule is asked first and
   * throws it if it can, so that the message is the same as from every other solver.
   */
  static RuntimeException invalidFormula(PathState state) {
    Net net = state.tables.net();
    FiringRule rule = state.tables.compiled.newRule();
    int[] enabled = new int[net.transitions().size()];
    double[] intensities = new double[enabled.length];
    // A guard such as time > 5 is open from 5, where the formula itself is still false.
    for (int i = 0; i < 2 && net.variables().isEmpty(); i++) {
      rule.setTime(i == 0 ? state.now.value() : Math.nextUp(state.now.value()));
      if (rule.immediates(state.marking, enabled, intensities) == 0) {
        rule.timed(state.marking, enabled, intensities);
      }
    }
    for (TransitionRule each : state.tables.rules) {
      int degree = state.packedRules.degree(each.transition.index(), state.marking, state.values);
      if (degree == TransitionRule.INVALID
          || (degree > 0
              && IntStream.of(each.rate, each.weight)
                  .anyMatch(
                      register ->
                          register != TransitionRule.NONE
                              && !(state.values[register] >= 0
                                  && Double.isFinite(state.values[register]))))) {
        return new ModelException(
            each.transition.location(),
            "the guard, the rate or a weight of "
                + Names.quote(each.transition.name())
                + " is negative or no finite number "
                + where(state),
            each.isHazard
                ? "a hazard must be finite from its start; for one that falls from infinity, use"
                    + " weibull or gamma with a shape below 1"
                : "rule that marking out with `when`");
      }
    }
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        "the rates or the weights add up to more than 1e308 " + where(state),
        "use a shorter unit of time, or smaller weights");
  }

  static ModelException invalidReward(PathState state, RewardVariable reward, double value) {
    Query query = reward.problem().query();
    boolean number = Double.isFinite(value);
    return new ModelException(
        state.tables.net().measures().stream()
            .filter(measure -> measure.queries().contains(query))
            .map(Measure::location)
            .findFirst()
            .orElse(Location.NONE),
        query.reward()
            + " is "
            + (number ? Names.number(value) : Double.isNaN(value) ? "not a number" : "infinite")
            + " "
            + where(state),
        number
            ? reward.problem().functionName()
                + " needs a truth value that says whether the system is up, such as #Up > 0, or"
                + " up(S) in a block diagram"
            : "give it a value there with a choice, as in #B > 0 ? #A / #B : 0");
  }

  static AnalysisException overflow(Transition transition, Place place) {
    return new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        "token overflow: "
            + transition
            + " would put more than 2,147,483,647 tokens in the place "
            + place,
        "if "
            + place
            + " grows without end, the net has no steady state; else count its tokens in larger"
            + " units");
  }

  static AnalysisException chattering(
      PathState state, List<String> tests, List<String> transitions) {
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        "chattering: "
            + Names.some(tests)
            + " switches without end"
            + (transitions.isEmpty() ? "" : ", and with it " + Names.some(transitions) + ",")
            + " "
            + where(state),
        "switch on and off at two different levels, or put a delay between; to hold a variable at a"
            + " limit, make its derivative 0 there");
  }

  static String where(PathState state) {
    return "in the marking "
        + state.tables.net().describe(state.marking)
        + " at time "
        + Names.brief(state.now.value());
  }
}
