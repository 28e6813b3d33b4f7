package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.NetBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Parses the definition of a colour class, such as {@code circular l{1..2} is L1 + {a, b}}, or
 * {@code P * P}.
 */
final class ColourClassParser extends GreatSpnExpressionParser {
  private static final int MAX_COLOURS = 1_000_000;

  private final Formula.Name set;
  private final NetBuilder net;

  /** A list of colours: its names, or else a prefix with the ends of a range. */
  private record Part(
      List<String> names, String prefix, Formula from, Formula to, String subclass) {}

  ColourClassParser(Formula.Name set, String text, SymbolTable symbols, NetBuilder net) {
    super(text, set.location(), symbols, new HashMap<>());
    this.set = set;
    this.net = net;
  }

  void declareProduct() {
    List<String> factors = new ArrayList<>();
    do {
      String factor = name();
      if (symbols.domains.getOrDefault(factor, List.of()).size() != 1) {
        throw unknown("colour class", factor, symbols.domains.keySet());
      }
      factors.addAll(symbols.domains.getOrDefault(factor, List.of()));
    } while (accept("*"));
    symbols.domains.put(set.text(), requireEnd(factors));
  }

  void declareSimple() {
    Stream.of("agent", "ordered", "unordered", "circular", "enum", "agent").forEach(this::accept);
    List<Part> parts = new ArrayList<>();
    do {
      parts.add(part());
      if (parts.size() > 100) {
        throw fault("it has more than 100 lists");
      }
    } while (accept("+"));
    symbols.domains.put(set.text(), List.of(set.text()));
    if (requireEnd(parts).stream().anyMatch(part -> part.names.isEmpty())) {
      declareNumbered(parts);
      return;
    }
    net.colour(set, enumeration(parts.stream().flatMap(part -> part.names.stream()).toList()));
    for (Part part : parts) {
      part.names.forEach(name -> symbols.colours.put(name, member(Formula.name(name))));
      declareSubclass(
          part,
          enumeration(part.names),
          Formula.name(part.names.get(0)),
          Formula.name(part.names.get(part.names.size() - 1)));
    }
  }

  /**
   * Declares a class whose size depends on a parameter. Its colours become a range of numbers,
   * since their names cannot be listed.
   */
  private void declareNumbered(List<Part> parts) {
    Formula first = parts.get(0).from;
    Formula next = first;
    Formula last = first;
    for (Part part : parts) {
      Formula shift = next.combine(Operator.SUBTRACT, part.from);
      UnaryOperator<Formula> position =
          next.equals(part.from) ? number -> number : number -> number.combine(Operator.ADD, shift);
      for (int i = 0; i < part.names.size(); i++) {
        symbols.colours.put(part.names.get(i), member(next.combine(Operator.ADD, number(i))));
      }
      if (part.names.isEmpty()) {
        symbols.numbered.put(part.prefix, number -> member(position.apply(number)));
      }
      last = position.apply(part.to);
      declareSubclass(part, call("range", next, last, number(1)), next, last);
      next = last.combine(Operator.ADD, number(1));
    }
    net.colour(set, call("range", first, last, number(1)));
  }

  private void declareSubclass(Part part, Formula colours, Formula first, Formula last) {
    if (!part.subclass.isEmpty() && !part.subclass.equals(set.text())) {
      net.colour(new Formula.Name(part.subclass, location), colours);
      symbols.subclasses.put(part.subclass, List.of(member(first), member(last)));
    }
  }

  private Formula member(Formula colour) {
    return call(set.text(), colour);
  }

  private Formula enumeration(List<String> names) {
    return new Formula.Sequence(
        names.stream().<Formula>map(name -> new Formula.Name(name, location)).toList(), location);
  }

  private Part part() {
    String prefix = lookingAtName() ? name() : "";
    expect("{");
    List<String> names = new ArrayList<>();
    int start = position;
    boolean listed = lookingAtName() && !name().isEmpty() && !lookingAt("..");
    position = start;
    Formula from = number(1);
    Formula to;
    if (listed) {
      do {
        names.add(name());
      } while (accept(","));
      to = number(names.size());
    } else {
      from = signed();
      expect("..");
      to = signed();
      if (from instanceof Formula.Literal low && to instanceof Formula.Literal high) {
        if (!(low.value() <= high.value() && high.value() < MAX_COLOURS)) {
          throw fault("a range must rise, and end below 1,000,000");
        }
        IntStream.rangeClosed((int) low.value(), (int) high.value())
            .forEach(number -> names.add(prefix + number));
      }
    }
    expect("}");
    return new Part(names, prefix, from, to, accept("is") ? name() : "");
  }
}
