package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.XmlElement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Parses a marking or an arc's inscription in a coloured net, such as {@code 2<x,y> + <All - x,
 * y++>}.
 */
final class MultisetParser extends GreatSpnExpressionParser {
  private static final int MAX_SUMMANDS = 100_000;

  private final List<String> domain;
  private boolean inConstant;

  /** So many tokens of each colour that fits a tuple. */
  record Summand(List<Formula> colour, Formula count, boolean subtracts) {
    Summand signed(boolean negated) {
      return new Summand(colour, count, subtracts != negated);
    }
  }

  MultisetParser(
      String text,
      Location location,
      SymbolTable symbols,
      Map<String, String> used,
      List<String> domain) {
    super(text, location, symbols, used);
    this.domain = domain;
  }

  /** Refuses the bare count that a marking or an arc keeps when its place is given a domain. */
  static void requireColours(String text, XmlElement owner, String subject, Formula.Name place) {
    if (text.matches("\\d+")) {
      throw new ModelException(
          owner.location(),
          subject + " names no colour, but the tokens of " + place + " have colours",
          "write a tuple, such as <x> on an arc or <All> in a marking");
    }
  }

  /** The summands, those that subtract last. */
  List<Summand> summands() {
    return requireEnd(sum(this::term)).stream()
        .sorted(Comparator.comparing(Summand::subtracts))
        .toList();
  }

  private List<Summand> sum(Supplier<List<Summand>> term) {
    List<Summand> all = new ArrayList<>(term.get());
    while (lookingAt("+") || lookingAt("-")) {
      boolean negated = !accept("+") && accept("-");
      term.get().forEach(summand -> all.add(summand.signed(negated)));
      requireFew(all.size());
    }
    return all;
  }

  private List<Summand> term() {
    if (lookingAtGroup()) {
      expect("(");
      List<Summand> group = nested(() -> sum(this::term));
      expect(")");
      return group;
    }
    int start = position;
    String constant = lookingAtName() ? symbols.multisets.get(name()) : null;
    if (constant != null) {
      if (inConstant) {
        throw fault("a constant multiset cannot name another");
      }
      MultisetParser value = new MultisetParser(constant, location, symbols, used, domain);
      value.inConstant = true;
      return value.summands();
    }
    position = start;
    Formula count =
        lookingAt("<") || lookingAt("[") || lookingAtShortAll() ? number(1) : truncated(product());
    if (lookingAtShortAll()) {
      expect("S");
      return List.of(new Summand(List.of(Formula.name("all")), count, false));
    }
    if (accept("[")) {
      count = count.times(truncated(expression()));
      expect("]");
    }
    if (!lookingAt("<") && count instanceof Formula.Tokens) {
      throw fault("an arc that moves a place's whole multiset of colours is not read");
    }
    return tuple(count);
  }

  private boolean lookingAtShortAll() {
    return symbols.legacy && lookingAt("S");
  }

  /** Parentheses hold a count if a tuple or an operator of a product follows them. */
  private boolean lookingAtGroup() {
    if (!lookingAt("(")) {
      return false;
    }
    int start = position;
    skipParentheses();
    boolean isCount = Stream.of("<", "[", "*", "/").anyMatch(this::lookingAt);
    position = start;
    return !isCount;
  }

  private List<Summand> tuple(Formula count) {
    List<Summand> tuples = List.of(new Summand(List.of(), count, false));
    for (int i = 0; i < domain.size(); i++) {
      expect(i == 0 ? "<" : ",");
      String set = domain.get(i);
      List<Summand> choices =
          sum(() -> List.of(new Summand(List.of(component(set)), count, false)));
      requireFew((long) tuples.size() * choices.size());
      List<Summand> longer = new ArrayList<>();
      for (Summand start : tuples) {
        for (Summand choice : choices) {
          longer.add(
              new Summand(
                  Stream.concat(start.colour.stream(), choice.colour.stream()).toList(),
                  count,
                  start.subtracts != choice.subtracts));
        }
      }
      tuples = longer;
    }
    expect(">");
    if (lookingAt("[")) {
      throw fault("a filter on a tuple is not read");
    }
    return tuples;
  }

  private Formula component(String set) {
    if (lookingAtColour()) {
      return colour();
    }
    int start = position;
    boolean shifted = symbols.legacy && (accept("!") || accept("^"));
    String name = name();
    if (name.equals("All") || (name.equals("S") && !lookingAtName())) {
      return new Formula.Name(set, location);
    }
    name = name.equals("S") ? name() : name;
    if (!shifted && (symbols.subclasses.containsKey(name) || symbols.domains.containsKey(name))) {
      return new Formula.Name(name, location);
    }
    if (name.equals("Subclass")) {
      throw fault("the function Subclass is not read");
    }
    if (symbols.legacy) {
      // The older files declare no variables.
      used.put(name, set);
    }
    position = start;
    return colour();
  }

  private void requireFew(long summands) {
    if (summands > MAX_SUMMANDS) {
      throw fault("it has more than 100,000 terms");
    }
  }
}
