package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.source.Location;
import dev.spn.api.text.MeasureCalls;
import dev.spn.cpn.colour.AtomicColourSet;
import dev.spn.cpn.colour.Binding;
import dev.spn.cpn.colour.ColourAtom;
import dev.spn.cpn.colour.ColourPattern;
import dev.spn.cpn.colour.LetCases;
import dev.spn.cpn.colour.StaticEvaluator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Rewrites a formula for one binding, in the names of the flat net. Each case of a let that is
 * used, and each sum over colours, becomes one flat let, which all its uses share.
 */
final class FormulaSpecialiser {

  private final StaticEvaluator evaluator;
  private final FlatPlaceIndex places;
  private final FlatTransitionIndex transitions;
  private final NetBuilder flat;
  private final Map<String, Formula> shared = new HashMap<>();

  FormulaSpecialiser(
      StaticEvaluator evaluator,
      FlatPlaceIndex places,
      FlatTransitionIndex transitions,
      NetBuilder flat) {
    this.evaluator = evaluator;
    this.places = places;
    this.transitions = transitions;
    this.flat = flat;
  }

  static Formula sum(List<? extends Formula> terms, Location location) {
    return terms.isEmpty()
        ? new Formula.Literal(0, location)
        : terms.size() == 1
            ? terms.get(0)
            : new Formula.Operation(Operator.ADD, List.copyOf(terms), location);
  }

  Formula apply(Formula formula, Binding binding) {
    evaluator.cancellation.step();
    if (formula instanceof Formula.Name name) {
      return isColour(name, binding) ? number(formula, binding) : name;
    }
    if (formula instanceof Formula.Tokens tokens) {
      return tokens(tokens, binding);
    }
    if (formula instanceof Formula.Call call) {
      return call(call, binding);
    }
    if (formula instanceof Formula.Operation operation) {
      return operation(operation, binding);
    }
    return formula instanceof Formula.Sequence list
        ? new Formula.Sequence(applyAll(list.items(), binding), list.location())
        : formula;
  }

  private List<Formula> applyAll(List<Formula> formulas, Binding binding) {
    List<Formula> all = new ArrayList<>(formulas.size());
    for (Formula formula : formulas) {
      all.add(apply(formula, binding));
    }
    return all;
  }

  private boolean isColour(Formula.Name name, Binding binding) {
    return binding.get(name.text()) != null
        || (!evaluator.isValue(name.text()) && evaluator.colourSets.isColour(name.text()));
  }

  private Formula number(Formula formula, Binding binding) {
    return new Formula.Literal(evaluator.value(formula, binding).orElseThrow(), formula.location());
  }

  private Formula tokens(Formula.Tokens tokens, Binding binding) {
    PlaceFamily family = places.family(tokens.place());
    ColourPattern pattern = evaluator.terms.pattern(tokens.colours(), binding, tokens.location());
    family.requireFit(pattern);
    Location location = tokens.location();
    if (family.sets.isEmpty()) {
      return new Formula.Tokens(tokens.place(), List.of(), location);
    }
    Optional<List<ColourAtom>> single = pattern.single();
    if (single.isPresent()) {
      return sum(
          family.kept(ColourAtom.texts(single.get())).stream()
              .map(place -> count(place, location))
              .toList(),
          location);
    }
    return share(
        AtomicColourSet.nameOf("#" + tokens.place().text(), pattern.texts()),
        tokens,
        () ->
            sum(
                family.kept().stream()
                    .filter(place -> matches(pattern, place))
                    .map(place -> count(place, location))
                    .toList(),
                location));
  }

  private boolean matches(ColourPattern pattern, FlatPlace place) {
    evaluator.cancellation.step();
    return pattern.matches(place.colour);
  }

  private static Formula count(FlatPlace place, Location location) {
    return new Formula.Tokens(place.name, List.of(), location);
  }

  private Formula call(Formula.Call call, Binding binding) {
    String name = call.function().text();
    LetCases cases = evaluator.cases(name);
    if (cases != null) {
      List<Formula> terms = new ArrayList<>();
      for (List<String> colour :
          cases.among(evaluator.terms.pattern(call.arguments(), binding, call.location()))) {
        LetCases.Applied body = cases.apply(colour, call.location());
        terms.add(
            share(
                AtomicColourSet.nameOf(name, colour),
                call,
                () -> apply(body.formula(), body.binding())));
      }
      return sum(terms, call.location());
    }
    if (evaluator.terms.makesColour(call)) {
      return number(call, binding);
    }
    if (MeasureCalls.namesPlaces(call)) {
      return new Formula.Call(
          call.function(),
          call.arguments().stream().map(part -> placesNamed(part, binding)).toList(),
          call.location());
    }
    if (!MeasureCalls.namesTransitions(call) || call.arguments().isEmpty()) {
      return new Formula.Call(
          call.function(), applyAll(call.arguments(), binding), call.location());
    }
    List<Formula> arguments =
        applyAll(call.arguments().subList(1, call.arguments().size()), binding);
    arguments.add(
        0,
        new Formula.Sequence(transitions.named(call.arguments().get(0), binding), call.location()));
    return new Formula.Call(call.function(), arguments, call.location());
  }

  private Formula share(String name, Formula use, Supplier<Formula> definition) {
    Formula known = shared.get(name);
    if (known == null) {
      known = evaluator.nested(use, definition);
      // A let can hold no measure, so a case that is one is written out.
      if (!known.parts().isEmpty() && !holdsMeasure(known)) {
        known = flat.let(new Formula.Name(name, use.location()), known);
      }
      shared.put(name, known);
    }
    return known;
  }

  private static boolean holdsMeasure(Formula formula) {
    return (formula instanceof Formula.Call call && MeasureCalls.isMeasure(call))
        || formula.parts().stream().anyMatch(FormulaSpecialiser::holdsMeasure);
  }

  /** The flat places that {@code P}, {@code P(red)} or a list of those stands for. */
  private Formula placesNamed(Formula subject, Binding binding) {
    Formula.Name name =
        subject instanceof Formula.Call call
            ? call.function()
            : subject instanceof Formula.Name plain ? plain : null;
    if (subject instanceof Formula.Sequence list) {
      return new Formula.Sequence(
          list.items().stream()
              .map(item -> placesNamed(item, binding))
              .flatMap(
                  named ->
                      named instanceof Formula.Sequence ? named.parts().stream() : Stream.of(named))
              .toList(),
          list.location());
    }
    if (name == null) {
      // The flat net reports it.
      return subject;
    }
    PlaceFamily family = places.family(name);
    ColourPattern pattern = evaluator.terms.pattern(subject.parts(), binding, subject.location());
    family.requireFit(pattern);
    return new Formula.Sequence(
        family.kept().stream()
            .filter(place -> matches(pattern, place))
            .<Formula>map(place -> new Formula.Name(place.name.text(), subject.location()))
            .toList(),
        subject.location());
  }

  private Formula operation(Formula.Operation operation, Binding binding) {
    Operator operator = operation.operator();
    List<Formula> operands = operation.operands();
    if (operator == Operator.CHOOSE) {
      OptionalDouble condition = decided(operands.get(0), binding);
      if (condition.isPresent()) {
        return apply(operands.get(condition.getAsDouble() != 0 ? 1 : 2), binding);
      }
    } else if (operator == Operator.AND || operator == Operator.OR) {
      return connective(operation, binding);
    } else if (operator.isComparison() || operator == Operator.NOT) {
      OptionalDouble truth = decided(operation, binding);
      if (truth.isPresent()) {
        return new Formula.Literal(truth.getAsDouble(), operation.location());
      }
    }
    return new Formula.Operation(operator, applyAll(operands, binding), operation.location());
  }

  private Formula connective(Formula.Operation operation, Binding binding) {
    boolean decisive = operation.operator() == Operator.OR;
    List<Formula> open = new ArrayList<>();
    for (Formula operand : operation.operands()) {
      OptionalDouble truth = decided(operand, binding);
      if (truth.isEmpty()) {
        open.add(apply(operand, binding));
      } else if ((truth.getAsDouble() != 0) == decisive) {
        return new Formula.Literal(decisive ? 1 : 0, operation.location());
      }
    }
    Formula neutral = new Formula.Literal(decisive ? 0 : 1, operation.location());
    if (open.size() == 1
        && !(open.get(0) instanceof Formula.Operation only && only.operator().isComparison())) {
      open.add(neutral);
    }
    return open.isEmpty()
        ? neutral
        : open.size() == 1
            ? open.get(0)
            : new Formula.Operation(operation.operator(), open, operation.location());
  }

  /**
   * The value of a test that involves colours, if the binding decides it. A test of parameters
   * alone is left symbolic.
   */
  private OptionalDouble decided(Formula test, Binding binding) {
    OptionalDouble value =
        mentionsColour(test, binding) ? evaluator.value(test, binding) : OptionalDouble.empty();
    return Double.isNaN(value.orElse(0)) ? OptionalDouble.empty() : value;
  }

  private boolean mentionsColour(Formula formula, Binding binding) {
    if (formula instanceof Formula.Name name) {
      return isColour(name, binding) || evaluator.terms.isSymbolic(name, binding);
    }
    return (formula instanceof Formula.Call call && evaluator.terms.makesColour(call))
        || formula.parts().stream().anyMatch(part -> mentionsColour(part, binding));
  }
}
