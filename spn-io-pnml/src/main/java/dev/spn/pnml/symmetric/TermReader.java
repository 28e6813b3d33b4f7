package dev.spn.pnml.symmetric;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the multisets and the conditions of one place or transition, and notes their variables. */
public final class TermReader {
  private static final Map<String, Operator> COMPARISONS =
      Map.of(
          "equality", Operator.EQUAL,
          "inequality", Operator.NOT_EQUAL,
          "lessthan", Operator.LESS,
          "lessthanorequal", Operator.AT_MOST,
          "greaterthan", Operator.GREATER,
          "greaterthanorequal", Operator.AT_LEAST);

  /** The declarations of the variables that have come up, by id. */
  public final Map<String, XmlElement> variables = new LinkedHashMap<>();

  private final SortDeclarations sorts;

  /**
   * One term of a multiset: a count of tokens of some colours, which is added to the terms before
   * it or subtracted from them.
   */
  public record Summand(List<Formula> colour, long count, boolean subtracts, Location location) {}

  /** A reader for a net with these declarations. */
  public TermReader(SortDeclarations sorts) {
    this.sorts = sorts;
  }

  /** The one element in a label's {@code structure}, which holds its meaning. */
  public static XmlElement structure(XmlElement label) {
    return only(
        label
            .child("structure")
            .orElseThrow(
                () ->
                    new ModelException(
                        label.location(),
                        "<" + label.name() + "> has no <structure>, and its text is only a comment",
                        "save the net with a tool that writes both")));
  }

  static XmlElement only(XmlElement element) {
    if (element.children().size() != 1) {
      throw new ModelException(
          element.location(),
          "<" + element.name() + "> must hold one element, not " + element.children().size(),
          "");
    }
    return element.children().get(0);
  }

  static ModelException unsupported(XmlElement element) {
    return new ModelException(
        element.location(),
        "<"
            + element.name()
            + "> is not supported here, and leaving it out could change the results",
        "");
  }

  static Formula.Literal whole(XmlElement element, String attribute) {
    String text = element.attribute(attribute).strip();
    if (!text.matches("[-+]?[0-9]{1,9}")) {
      throw new ModelException(
          element.location(),
          "the " + attribute + " must be a whole number, but is " + Names.quote(text),
          "");
    }
    return new Formula.Literal(Integer.parseInt(text), element.location());
  }

  /** A multiset, as summands that are read from the left. */
  public List<Summand> multiset(XmlElement term) {
    List<Summand> all = new ArrayList<>();
    switch (term.name()) {
      case "empty" -> {}
      case "numberof", "scalarproduct" -> {
        List<XmlElement> operands = operands(term, 1, Integer.MAX_VALUE);
        boolean counted = operands.get(0).name().equals("numberconstant") && operands.size() > 1;
        long count = counted ? (long) whole(operands.get(0), "value").value() : 1;
        add(operands.subList(counted ? 1 : 0, operands.size()))
            .forEach(
                each ->
                    all.add(
                        new Summand(
                            each.colour,
                            Math.min(1L << 32, count * each.count),
                            each.subtracts,
                            each.location)));
      }
      case "add" -> all.addAll(add(operands(term, 1, Integer.MAX_VALUE)));
      case "subtract" -> {
        List<XmlElement> operands = operands(term, 2, Integer.MAX_VALUE);
        all.addAll(multiset(operands.get(0)));
        for (Summand taken : add(operands.subList(1, operands.size()))) {
          requireFlat(!taken.subtracts, term);
          all.add(new Summand(taken.colour, taken.count, true, taken.location));
        }
      }
      case "tuple" -> all.addAll(product(term));
      default ->
          all.add(
              new Summand(
                  term.name().equals("all") ? sorts.all(only(term)) : colour(term),
                  1,
                  false,
                  term.location()));
    }
    return all;
  }

  /**
   * Sums multisets. Multiset difference is truncated at 0, so it does not commute with the sum, and
   * an operand with a difference is moved to the front.
   */
  private List<Summand> add(List<XmlElement> operands) {
    List<Summand> all = new ArrayList<>();
    for (XmlElement operand : operands) {
      List<Summand> own = multiset(operand);
      boolean subtracts = own.stream().anyMatch(Summand::subtracts);
      requireFlat(!subtracts || all.stream().noneMatch(Summand::subtracts), operand);
      all.addAll(subtracts ? 0 : all.size(), own);
    }
    return all;
  }

  /** Expands a tuple whose components are multisets into their Cartesian product. */
  private List<Summand> product(XmlElement tuple) {
    List<Summand> all = List.of(new Summand(List.of(), 1, false, tuple.location()));
    for (XmlElement component : operands(tuple, 1, Integer.MAX_VALUE)) {
      List<Summand> longer = new ArrayList<>();
      for (Summand last : multiset(component)) {
        requireFlat(!last.subtracts || all.size() == 1, tuple);
        for (Summand start : all) {
          requireFlat(!start.subtracts || longer.size() < all.size(), tuple);
          longer.add(
              new Summand(
                  Stream.concat(start.colour.stream(), last.colour.stream()).toList(),
                  Math.min(1L << 32, start.count * last.count),
                  start.subtracts || last.subtracts,
                  tuple.location()));
        }
      }
      all = longer;
    }
    return all;
  }

  private static void requireFlat(boolean holds, XmlElement term) {
    if (!holds) {
      throw new ModelException(
          term.location(),
          "a multiset with several differences in it is not supported",
          "write it as one <subtract>");
    }
  }

  /** The components of one colour; none for the dot. */
  private List<Formula> colour(XmlElement term) {
    return switch (term.name()) {
      case "dotconstant" -> List.of();
      case "useroperator" -> List.of(sorts.constant(term));
      case "finiteintrangeconstant" ->
          List.of(
              new Formula.Call(
                  sorts.range(only(term)), List.of(whole(term, "value")), term.location()));
      case "variable" -> {
        XmlElement variable = sorts.find(term, "refvariable", "variabledecl");
        if (sorts.setOf(variable).isEmpty()) {
          yield List.of();
        }
        variables.put(variable.attribute("id"), variable);
        yield List.of(new Formula.Name(sorts.name(variable).text(), term.location()));
      }
      case "successor", "predecessor" ->
          List.of(
              new Formula.Call(
                  Formula.name(term.name().equals("successor") ? "next" : "prev"),
                  colour(operands(term, 1, 1).get(0)),
                  term.location()));
      case "tuple" ->
          operands(term, 1, Integer.MAX_VALUE).stream()
              .flatMap(component -> colour(component).stream())
              .toList();
      default -> throw unsupported(term);
    };
  }

  /** The components as one formula. */
  public static Formula tuple(List<Formula> components, Location location) {
    return components.isEmpty()
        ? Formula.of(0)
        : components.size() == 1
            ? components.get(0)
            : new Formula.Call(Formula.name(""), components, location);
  }

  /** Reads a boolean term as a guard. */
  public Formula condition(XmlElement term) {
    Operator comparison = COMPARISONS.get(term.name());
    if (comparison != null) {
      return new Formula.Operation(
          comparison,
          operands(term, 2, 2).stream().map(side -> tuple(colour(side), side.location())).toList(),
          term.location());
    }
    return switch (term.name()) {
      case "booleanconstant" ->
          Formula.of(Set.of("true", "1").contains(term.attribute("value").strip()) ? 1 : 0);
      case "not" -> negated(condition(operands(term, 1, 1).get(0)));
      case "imply" ->
          negated(condition(operands(term, 2, 2).get(0)))
              .combine(Operator.OR, condition(operands(term, 2, 2).get(1)));
      case "and", "or" -> {
        List<Formula> operands = new ArrayList<>();
        Operator operator = term.name().equals("and") ? Operator.AND : Operator.OR;
        for (XmlElement operand : operands(term, 1, Integer.MAX_VALUE)) {
          Formula inner = condition(operand);
          operands.addAll(
              inner instanceof Formula.Operation same && same.operator() == operator
                  ? inner.parts()
                  : List.of(inner));
        }
        yield operands.size() == 1
            ? operands.get(0)
            : new Formula.Operation(operator, operands, term.location());
      }
      default -> throw unsupported(term);
    };
  }

  private static Formula negated(Formula formula) {
    return new Formula.Operation(Operator.NOT, List.of(formula), formula.location());
  }

  private static List<XmlElement> operands(XmlElement term, int least, int most) {
    List<XmlElement> operands = new ArrayList<>();
    for (XmlElement child : term.children()) {
      if (!child.name().equals("subterm")) {
        throw unsupported(child);
      }
      operands.add(only(child));
    }
    if (operands.size() < least || operands.size() > most) {
      throw new ModelException(
          term.location(),
          "<" + term.name() + "> cannot have " + operands.size() + " operands",
          "");
    }
    return operands;
  }
}
