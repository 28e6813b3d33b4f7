package dev.spn.solvers.sensitivity;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.solvers.statespace.Structure;
import dev.spn.solvers.statespace.Tangents;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Says which parameters a measure can be differentiated by. */
final class Screening {
  /** Enough to leave a whole number or a rate of 0, and too little to make 1 - c negative. */
  private static final double NUDGE = 1e-12;

  private static final Expression ZERO = new Expression.Constant(0);
  private static final String STRUCTURE = "changes the structure";

  private final Model model;
  private final Net net;
  private final Tangents tangents;
  private final String structure;

  Screening(Model model, Net net, Tangents tangents) {
    this.model = model;
    this.net = net;
    this.tangents = tangents;
    structure = Structure.of(net);
  }

  /**
   * Why the measures have no derivative by a parameter, as far as the nets beside this one show.
   *
   * @param retimed takes the measures whose time it sets
   */
  Optional<String> whySkipped(Parameter parameter, List<Measure> measures, Set<Measure> retimed) {
    double value = parameter.value();
    for (int sign : new int[] {1, -1}) {
      Net near;
      try {
        Model moved =
            model.with(parameter.name(), value + sign * NUDGE * (value == 0 ? 1 : Math.abs(value)));
        near = moved.lumpedNet().orElseGet(moved::net);
        if (!Structure.of(near).equals(structure)) {
          return Optional.of(STRUCTURE);
        }
        List<Measure> others = near.measures();
        for (int i = 0; i < others.size(); i++) {
          if (!times(others.get(i)).equals(times(net.measures().get(i)))) {
            retimed.add(net.measures().get(i));
          }
        }
        if (!tangents.hasSameEdges(near)) {
          return Optional.of(STRUCTURE + ": a rate or a weight is 0 at this value");
        }
      } catch (ModelException | AnalysisException e) {
        if (e instanceof AnalysisException failure
            && failure.reason() == AnalysisException.Reason.OUT_OF_TIME) {
          throw e;
        }
        return Optional.of(STRUCTURE);
      }
    }
    if (retimed.containsAll(measures) || (!retimed.isEmpty() && !occurs(parameter, measures))) {
      return Optional.of("sets the time of a measure");
    }
    return occurs(parameter, measures)
        ? Optional.empty()
        : Optional.of("no rate, weight or wanted measure depends on it");
  }

  private static List<List<Double>> times(Measure measure) {
    return measure.queries().stream().map(Query::times).toList();
  }

  private boolean occurs(Parameter parameter, List<Measure> measures) {
    List<Expression> formulas = new ArrayList<>();
    net.transitions().forEach(transition -> formulas.addAll(transition.expressions()));
    for (Measure measure : measures) {
      formulas.add(measure.expression());
      measure.queries().stream()
          .filter(query -> !query.kind().countsFirings())
          .map(Query::reward)
          .forEach(formulas::add);
    }
    return formulas.stream().anyMatch(formula -> !formula.derivative(parameter).equals(ZERO));
  }
}
