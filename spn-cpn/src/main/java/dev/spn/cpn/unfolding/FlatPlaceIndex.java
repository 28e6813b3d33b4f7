package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.cpn.colour.Binding;
import dev.spn.cpn.colour.StaticEvaluator;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The declared places by name, with their initial markings. */
final class FlatPlaceIndex {
  private final StaticEvaluator evaluator;
  private final Map<String, PlaceFamily> families = new LinkedHashMap<>();

  FlatPlaceIndex(StaticEvaluator evaluator) {
    this.evaluator = evaluator;
  }

  void declare(ColouredNet.PlaceDeclaration place) {
    PlaceFamily family = new PlaceFamily(place, evaluator.colourSets.set(place.set()));
    if (families.putIfAbsent(place.name().text(), family) != null) {
      throw new ModelException(
          place.name().location(),
          "the place " + Names.quote(place.name().text()) + " is declared twice",
          "rename one");
    }
    if (place.initial() != null) {
      Map<FlatPlace, Double> counts = new HashMap<>();
      if (family.sets.isEmpty()) {
        add(family.kept(), place.initial(), false, counts);
      } else {
        mark(family, place.initial(), Formula.of(1), false, counts);
      }
      counts.forEach(
          (member, count) -> {
            member.canBeMarked = count != 0;
            member.isKept |= member.canBeMarked;
          });
    }
  }

  Collection<PlaceFamily> all() {
    return families.values();
  }

  PlaceFamily family(Formula.Name name) {
    PlaceFamily family = families.get(name.text());
    if (family == null) {
      throw new ModelException(
          name.location(),
          "no place is named " + Names.quote(name.text()),
          Names.suggest(name.text(), families.keySet()));
    }
    return family;
  }

  /** In a marking, sums and products are those of multisets: {@code 2*all - press}. */
  private void mark(
      PlaceFamily family,
      Formula term,
      Formula count,
      boolean subtracts,
      Map<FlatPlace, Double> counts) {
    Operator operator = term instanceof Formula.Operation operation ? operation.operator() : null;
    List<Formula> parts = term.parts();
    if ((operator == Operator.ADD || operator == Operator.SUBTRACT) && isArithmetic(parts)) {
      String set = family.sets.get(0).toString();
      throw new ModelException(
          term.location(),
          term + " could be one colour, or a sum of tokens",
          "write " + set + "(" + term + ") for the one, or " + set + "(...) around each token");
    }
    if (operator == Operator.ADD || (operator == Operator.SUBTRACT && !subtracts)) {
      for (int i = 0; i < parts.size(); i++) {
        mark(
            family,
            parts.get(i),
            count,
            subtracts || (i > 0 && operator == Operator.SUBTRACT),
            counts);
      }
    } else if (operator == Operator.MULTIPLY) {
      Formula factor =
          parts.subList(0, parts.size() - 1).stream().reduce(Formula::times).orElseThrow();
      boolean isOne = count instanceof Formula.Literal literal && literal.value() == 1;
      mark(
          family,
          parts.get(parts.size() - 1),
          isOne ? factor : count.times(factor),
          subtracts,
          counts);
    } else if (term instanceof Formula.Literal number
        && family.sets.get(0).position(Names.number(number.value())) < 0) {
      throw new ModelException(
          term.location(),
          "the tokens of "
              + family.declaration.name()
              + " have colours, and "
              + term
              + " is not one",
          "for so many of each colour, write " + term + "*all");
    } else {
      add(
          family.members(evaluator.terms.pattern(List.of(term), Binding.NONE, term.location())),
          count,
          subtracts,
          counts);
    }
  }

  /** Whether these terms read as numbers, one of them a parameter. */
  private boolean isArithmetic(List<Formula> terms) {
    return terms.stream()
            .allMatch(
                term ->
                    term instanceof Formula.Literal
                        || term instanceof Formula.Operation
                        || (term instanceof Formula.Name name
                            && !evaluator.colourSets.isColour(name.text())
                            && evaluator.isValue(name.text())))
        && terms.stream().anyMatch(Formula.Name.class::isInstance)
        && terms.stream().noneMatch(FlatPlaceIndex::mentionsAll);
  }

  private void add(
      List<FlatPlace> members, Formula count, boolean subtracts, Map<FlatPlace, Double> counts) {
    // The flat net reports a count that is no whole number.
    double value = evaluator.value(count, Binding.NONE).orElse(Double.NaN);
    for (FlatPlace member : members) {
      evaluator.cancellation.step();
      double total = counts.getOrDefault(member, 0.0) + (subtracts ? -value : value);
      if (subtracts) {
        member.initial.clear();
      }
      member.initial.add(
          subtracts ? new Formula.Literal(Math.max(0, total), count.location()) : count);
      counts.put(member, subtracts ? Math.max(0, total) : total);
    }
  }

  private static boolean mentionsAll(Formula term) {
    return (term instanceof Formula.Name name && name.text().equals("all"))
        || term.parts().stream().anyMatch(FlatPlaceIndex::mentionsAll);
  }
}
