package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.TransitionBuilder;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads the arcs of PIPE, whose rules for enabling differ from PNML's, and between PIPE 4 and 5.
 */
final class PipeArcReader {
  private static final Map<List<Formula>, Formula> ANY_TOKEN = Map.of(List.of(), Formula.of(1));

  private final boolean isPipe5;
  private final PipeExpressionReader values;
  private final NodeIndex nodes;
  private final LabelReader labels;
  private final ArcReader arcReader;

  /** What the input arcs of each transition ask for, beyond the tokens that they take. */
  private final IdentityHashMap<PnmlElement, Formula> guards = new IdentityHashMap<>();

  PipeArcReader(
      boolean isPipe5,
      PipeExpressionReader values,
      NodeIndex nodes,
      LabelReader labels,
      ArcReader arcReader) {
    this.isPipe5 = isPipe5;
    this.values = values;
    this.nodes = nodes;
    this.labels = labels;
    this.arcReader = arcReader;
  }

  void add(PnmlElement arc) {
    Optional<PnmlElement> source = nodes.find(arc, "source");
    Optional<PnmlElement> target = nodes.find(arc, "target");
    Map<List<Formula>, Formula> weights = values.counts(arc, "inscription");
    if (source.isEmpty() || target.isEmpty()) {
      return;
    }
    boolean isInput =
        source.get().name().equals("place") && target.get().name().equals("transition");
    if (isInput && ArcReader.kind(arc).equals("inhibitor")) {
      arcReader.add(arc, truncated(thresholds(weights, nodes.nameOf(target.get()))));
      return;
    }
    if (arc.label("inscription").isEmpty()) {
      weights = Map.of(values.defaultColour(), Formula.of(1));
    }
    if (isInput && !ArcReader.kind(arc).equals("reset")) {
      guardInput(nodes.nameOf(source.get()), target.get(), weights);
    }
    arcReader.add(arc, truncated(weights));
  }

  void finish(IdentityHashMap<PnmlElement, TransitionBuilder> transitions) {
    arcReader.addResets();
    transitions.forEach(
        (element, transition) ->
            Optional.ofNullable(guards.get(element)).ifPresent(transition::when));
  }

  private Map<List<Formula>, Formula> thresholds(
      Map<List<Formula>, Formula> written, Formula.Name transition) {
    boolean versionsAgree =
        written.isEmpty()
            || (written.size() >= values.colours().size()
                && written.values().stream().allMatch(ArcReader::isOne));
    if (!versionsAgree) {
      labels.assume(
          isPipe5
              ? "PIPE 5 ignores an inhibitor arc's inscription, so any token inhibits"
              : "an inhibitor arc's inscription is its threshold, as in PIPE 4; PIPE 5 wants the"
                  + " place empty",
          transition);
    }
    return isPipe5 || written.isEmpty() ? ANY_TOKEN : written;
  }

  /**
   * Adds the guards that an input arc implies. A fractional weight must be present in full, though
   * only its whole part moves. In PIPE 5 an empty place disables at any weight.
   */
  private void guardInput(
      Formula.Name place, PnmlElement transition, Map<List<Formula>, Formula> weights) {
    weights.forEach(
        (colour, weight) -> {
          if (!PipeExpressionReader.isWhole(weight)) {
            require(transition, tokens(place, colour).combine(Operator.AT_LEAST, weight));
          }
        });
    if (weights.values().stream().anyMatch(Formula.Literal.class::isInstance)) {
      return;
    }
    if (isPipe5) {
      require(transition, tokens(place, List.of()).combine(Operator.GREATER, Formula.of(0)));
    } else {
      labels.assume(
          "an input arc whose weight is 0 does not disable, as in PIPE 4; in PIPE 5 it does if its"
              + " place is empty",
          nodes.nameOf(transition));
    }
  }

  private void require(PnmlElement transition, Formula condition) {
    guards.merge(transition, condition, (a, b) -> a.combine(Operator.AND, b));
  }

  private static Formula tokens(Formula.Name place, List<Formula> colour) {
    return new Formula.Tokens(place, colour, place.location());
  }

  /** An arc moves the whole part of its weight. */
  private static Map<List<Formula>, Formula> truncated(Map<List<Formula>, Formula> weights) {
    Map<List<Formula>, Formula> whole = new LinkedHashMap<>(weights);
    whole.replaceAll(
        (colour, weight) ->
            PipeExpressionReader.isWhole(weight) ? weight : Formula.call("floor", weight));
    return whole;
  }
}
