package dev.spn.cpn.colour;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Evaluates the terms that stand for colours. In a term, a name is looked up as a variable first,
 * and then as a colour.
 */
public final class ColourTermEvaluator {
  private final StaticEvaluator evaluator;
  private final ColourSetTable colourSets;

  ColourTermEvaluator(StaticEvaluator evaluator, ColourSetTable colourSets) {
    this.evaluator = evaluator;
    this.colourSets = colourSets;
  }

  /** The colours that the components of a tuple pick. */
  public ColourPattern pattern(List<Formula> terms, Binding binding, Location location) {
    ColourPattern pattern = new ColourPattern(location);
    terms.forEach(term -> add(term, binding, pattern));
    return pattern;
  }

  /** Whether a call is {@code next}, {@code prev}, a tuple, or a set's name. */
  public boolean makesColour(Formula.Call call) {
    String name = call.function().text();
    return evaluator.cases(name) == null
        && (call.isTuple() || name.equals("next") || name.equals("prev") || colourSets.isSet(name));
  }

  /** Whether a formula stands for a colour that is not a number: a named one, or a tuple. */
  public boolean isSymbolic(Formula formula, Binding binding) {
    if (formula instanceof Formula.Name name) {
      List<ColourAtom> colour = binding.get(name.text());
      if (colour != null) {
        return colour.size() > 1 || !colour.get(0).isNumeric();
      }
      Formula let = evaluator.let(name.text());
      return let != null
          ? let instanceof Formula.Name
              && evaluator.nested(name, () -> isSymbolic(let, Binding.NONE))
          : !evaluator.isValue(name.text()) && colourSets.isColour(name.text());
    }
    if (formula instanceof Formula.Call call) {
      if (makesColour(call)) {
        List<ColourAtom> colour = colour(call, binding);
        return colour.size() > 1 || !colour.get(0).isNumeric();
      }
      return applied(call, binding)
          .filter(body -> evaluator.nested(call, () -> isSymbolic(body.formula(), body.binding())))
          .isPresent();
    }
    return formula instanceof Formula.Operation choice
        && choice.operator() == Operator.CHOOSE
        && branch(choice, binding).filter(taken -> isSymbolic(taken, binding)).isPresent();
  }

  /** The one colour that a formula stands for. */
  List<ColourAtom> colour(Formula term, Binding binding) {
    return pattern(List.of(term), binding, term.location())
        .single()
        .orElseThrow(
            () ->
                new ModelException(term.location(), "one colour must stand here, not several", ""));
  }

  /** Compares colours of one set, by its order. */
  boolean compare(Operator operator, Formula left, Formula right, Binding binding) {
    List<ColourAtom> a = colour(left, binding);
    List<ColourAtom> b = colour(right, binding);
    if (a.size() != b.size()) {
      throw new ModelException(
          right.location(),
          "a colour of " + a.size() + " components is compared with one of " + b.size(),
          "");
    }
    int order = 0;
    for (int i = 0; i < a.size(); i++) {
      requireComparable(a.get(i), b.get(i), left, right);
      requireComparable(b.get(i), a.get(i), right, left);
      if (order == 0 && !a.get(i).text().equals(b.get(i).text())) {
        boolean equality = operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
        order = equality ? 1 : order(a.get(i), b.get(i), right.location());
      }
    }
    return operator.apply(order, 0, 0) != 0;
  }

  private int order(ColourAtom a, ColourAtom b, Location location) {
    if (a.isNumeric() && b.isNumeric()) {
      return Long.compare(Long.parseLong(a.text()), Long.parseLong(b.text()));
    }
    AtomicColourSet set =
        colourSets.orderingSet(a.set() != null && a.set().contains(b.text()) ? a : b, location);
    if (!set.contains(a.text())) {
      throw set.notInSetError(a.text(), "what it is compared with", location);
    }
    return Integer.compare(set.position(a.text()), set.position(b.text()));
  }

  private static void requireComparable(
      ColourAtom one, ColourAtom other, Formula ofOne, Formula ofOther) {
    AtomicColourSet set = one.set();
    if (set != null
        && !set.contains(other.text())
        && !(one.isNumeric() && other.isNumeric())
        && (other.set() == null || other.set().all().stream().noneMatch(set::contains))) {
      throw set.notInSetError(other.text(), ofOne.toString(), ofOther.location());
    }
  }

  private void add(Formula term, Binding binding, ColourPattern pattern) {
    if (term instanceof Formula.Name name && addNamed(name, binding, pattern)) {
      return;
    }
    if (term instanceof Formula.Call call && makesColour(call)) {
      addMade(call, binding, pattern);
      return;
    }
    Optional<LetCases.Applied> inner =
        term instanceof Formula.Call call
            ? applied(call, binding)
            : term instanceof Formula.Operation choice && choice.operator() == Operator.CHOOSE
                ? branch(choice, binding).map(taken -> new LetCases.Applied(taken, binding))
                : Optional.empty();
    if (inner.isPresent()) {
      pattern.choices.addAll(
          evaluator.nested(
                  term,
                  () ->
                      pattern(
                          List.of(inner.get().formula()), inner.get().binding(), term.location()))
              .choices);
    } else {
      addAtom(new ColourAtom(Long.toString(evaluator.whole(term, binding)), null), term, pattern);
    }
  }

  private boolean addNamed(Formula.Name name, Binding binding, ColourPattern pattern) {
    String text = name.text();
    List<ColourAtom> bound = binding.get(text);
    if (bound != null) {
      bound.forEach(atom -> addAtom(atom, name, pattern));
    } else if (colourSets.isColour(text)) {
      addAtom(new ColourAtom(text, null), name, pattern);
    } else if (text.equals("all")) {
      pattern.choices.add(new ColourPattern.Choice(null, null, name.location()));
    } else if (colourSets.isSet(text)) {
      colourSets
          .set(name)
          .forEach(
              set -> pattern.choices.add(new ColourPattern.Choice(null, set, name.location())));
    } else if (isSymbolic(name, binding)) {
      add(Objects.requireNonNull(evaluator.let(text)), Binding.NONE, pattern);
    } else if (evaluator.isValue(text)) {
      return false;
    } else {
      throw new ModelException(
          name.location(),
          "no colour or variable is named " + Names.quote(text),
          Names.suggest(text, colourSets.names()));
    }
    return true;
  }

  private void addMade(Formula.Call call, Binding binding, ColourPattern pattern) {
    String function = call.function().text();
    if (call.isTuple()) {
      call.arguments().forEach(component -> add(component, binding, pattern));
      return;
    }
    ColourPattern inner = pattern(call.arguments(), binding, call.location());
    List<ColourAtom> colour = inner.single().orElse(List.of());
    if (colour.isEmpty() || (colour.size() > 1 && !colourSets.isSet(function))) {
      throw new ModelException(
          call.location(),
          function
              + " takes one colour"
              + (colourSets.isSet(function) ? "" : ", which is no tuple"),
          "");
    }
    if (colourSets.isSet(function)) {
      List<AtomicColourSet> sets = colourSets.set(call.function());
      inner
          .mismatch(sets, call.toString())
          .ifPresent(
              error -> {
                throw error;
              });
      IntStream.range(0, sets.size())
          .forEach(i -> addAtom(new ColourAtom(colour.get(i).text(), sets.get(i)), call, pattern));
    } else {
      AtomicColourSet set = colourSets.orderingSet(colour.get(0), call.location());
      int position = set.position(colour.get(0).text()) + (function.equals("next") ? 1 : -1);
      addAtom(
          new ColourAtom(set.all().get(Math.floorMod(position, set.all().size())), set),
          call,
          pattern);
    }
  }

  private static void addAtom(ColourAtom atom, Formula term, ColourPattern pattern) {
    pattern.choices.add(new ColourPattern.Choice(atom, null, term.location()));
  }

  /** The case of a let that a call with one colour means. */
  private Optional<LetCases.Applied> applied(Formula.Call call, Binding binding) {
    LetCases cases = evaluator.cases(call.function().text());
    return cases == null
        ? Optional.empty()
        : pattern(call.arguments(), binding, call.location())
            .single()
            .map(colour -> cases.apply(ColourAtom.texts(colour), call.location()));
  }

  private Optional<Formula> branch(Formula.Operation choice, Binding binding) {
    OptionalDouble condition = evaluator.value(choice.operands().get(0), binding);
    return condition.isEmpty()
        ? Optional.empty()
        : Optional.of(choice.operands().get(condition.getAsDouble() != 0 ? 1 : 2));
  }
}
