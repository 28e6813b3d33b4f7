package dev.spn.solvers.sensitivity;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.source.ModelException;
import dev.spn.solvers.statespace.derivative.ChainDifferentiator;
import dev.spn.solvers.statespace.derivative.ParameterDependencies;
import dev.spn.solvers.statespace.parametric.StructuralSignature;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Says which parameters a measure can be differentiated by. The formulas of the flat net rule some
 * out. Others may act before there is a flat net, as the size of a colour set does, so the model is
 * flattened again with them nudged: all at once, and in halves only if that changes something.
 */
final class ParameterScreening {
  /** Enough to leave a whole number or a rate of 0, and too little to make 1 - c negative. */
  private static final double NUDGE = 1e-12;

  /** Its multiples set the nudges apart, so that those of two parameters do not cancel. */
  private static final double GOLDEN_RATIO = 1.618033988749895;

  private static final String STRUCTURE = "changes the structure";
  private static final String ZERO_RATE = STRUCTURE + ": a rate or a weight is 0 at this value";

  private final Model model;
  private final Net net;
  private final List<Measure> measures;
  private final ChainDifferentiator differentiator;
  private final Cancellation cancellation;
  private final String structure;
  private final Map<String, Formula> definitions = new HashMap<>();
  private final Map<Parameter, String> reasons = new HashMap<>();
  private final Map<Parameter, Set<Measure>> retimed = new HashMap<>();
  private final ParameterDependencies<Net> anywhere = new ParameterDependencies<>();

  ParameterScreening(
      Model model,
      Net net,
      List<Measure> measures,
      ChainDifferentiator differentiator,
      Cancellation cancellation) {
    this.model = model;
    this.net = net;
    this.measures = measures;
    this.differentiator = differentiator;
    this.cancellation = cancellation;
    structure = StructuralSignature.of(net);
    model.parameters().forEach(each -> definitions.put(each.name().text(), each.formula()));
    indexFormulas();
    skipThoseThatMove(StructuralSignature.constants(net), STRUCTURE);
    skipThoseThatMove(net.transitions().stream().map(Transition::servers).toList(), STRUCTURE);
    skipThoseThatMove(
        net.transitions().stream()
            .map(differentiator::intensity)
            .filter(intensity -> intensity.constantValue().orElse(1) == 0)
            .toList(),
        ZERO_RATE);
    screen(net.parameters().stream().filter(each -> !reasons.containsKey(each)).toList());
  }

  /**
   * Why the measures have no derivative by a parameter, as far as the nets beside this one show.
   */
  Optional<String> whySkipped(Parameter parameter) {
    if (reasons.containsKey(parameter)) {
      return Optional.of(reasons.get(parameter));
    }
    boolean occurs = !anywhere.of(parameter).isEmpty();
    if (retimedBy(parameter).containsAll(measures) || (retimed.containsKey(parameter) && !occurs)) {
      return Optional.of("sets the time of a measure");
    }
    return occurs
        ? Optional.empty()
        : Optional.of("no rate, weight or wanted measure depends on it");
  }

  /** The measures whose time a parameter sets. */
  Set<Measure> retimedBy(Parameter parameter) {
    return retimed.getOrDefault(parameter, Set.of());
  }

  private void indexFormulas() {
    net.transitions()
        .forEach(
            transition -> transition.expressions().forEach(formula -> anywhere.add(net, formula)));
    for (Measure measure : measures) {
      anywhere.add(net, measure.expression());
      measure.queries().stream()
          .filter(query -> !query.kind().countsFirings())
          .forEach(query -> anywhere.add(net, query.reward()));
    }
  }

  private void skipThoseThatMove(List<Expression> constants, String reason) {
    ParameterDependencies<Integer> uses = new ParameterDependencies<>();
    IntStream.range(0, constants.size()).forEach(index -> uses.add(index, constants.get(index)));
    for (Parameter parameter : net.parameters()) {
      cancellation.check();
      if (uses.of(parameter).stream()
          .anyMatch(
              index -> constants.get(index).derivative(parameter).constantValue().orElse(1) != 0)) {
        reasons.putIfAbsent(parameter, reason);
      }
    }
  }

  private void screen(List<Parameter> group) {
    if (group.isEmpty()) {
      return;
    }
    Set<Measure> moved = new HashSet<>();
    Optional<String> why = whatChanges(group, 1, moved).or(() -> whatChanges(group, -1, moved));
    if (why.isEmpty() && moved.isEmpty()) {
      return;
    }
    if (group.size() > 1) {
      screen(group.subList(0, group.size() / 2));
      screen(group.subList(group.size() / 2, group.size()));
    } else if (why.isPresent()) {
      reasons.put(group.get(0), why.get());
    } else {
      retimed.put(group.get(0), moved);
    }
  }

  /**
   * Compares the net with that in which a group is nudged one way.
   *
   * @param moved takes the measures whose times differ
   */
  private Optional<String> whatChanges(List<Parameter> group, int sign, Set<Measure> moved) {
    cancellation.check();
    try {
      Model nudged = nudged(group, sign);
      Net near = nudged.lumpedNet().orElseGet(nudged::net);
      if (!StructuralSignature.of(near).equals(structure)) {
        return Optional.of(STRUCTURE);
      }
      List<Measure> others = near.measures();
      for (int i = 0; i < others.size(); i++) {
        if (!times(others.get(i)).equals(times(net.measures().get(i)))) {
          moved.add(net.measures().get(i));
        }
      }
      return differentiator.hasSameEdges(near) ? Optional.empty() : Optional.of(ZERO_RATE);
    } catch (ModelException | AnalysisException e) {
      if (e instanceof AnalysisException failure
          && failure.reason() == AnalysisException.Reason.OUT_OF_TIME) {
        throw e;
      }
      return Optional.of(STRUCTURE);
    }
  }

  /**
   * A nudge is added to the definition, so that the nudges of the parameters in that still count.
   */
  private Model nudged(List<Parameter> group, int sign) {
    Map<String, Formula> values = new HashMap<>();
    for (Parameter parameter : group) {
      double size = parameter.value() == 0 ? 1 : Math.abs(parameter.value());
      double nudge = sign * NUDGE * size * (1 + (values.size() * GOLDEN_RATIO) % 1);
      values.put(
          parameter.name(),
          definitions
              .getOrDefault(parameter.name(), Formula.of(parameter.value()))
              .combine(Operator.ADD, Formula.of(nudge)));
    }
    return model.with(values);
  }

  private static List<List<Double>> times(Measure measure) {
    return measure.queries().stream().map(Query::times).toList();
  }
}
