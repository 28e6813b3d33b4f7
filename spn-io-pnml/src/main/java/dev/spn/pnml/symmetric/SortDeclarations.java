package dev.spn.pnml.symmetric;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The sorts, constants and variables of a net. They are found by id, and go by their names where
 * they can.
 */
public final class SortDeclarations {
  private static final int MAX_DEPTH = 50;

  private final Map<String, XmlElement> declared = new HashMap<>();
  private final Map<String, String> names = new HashMap<>();
  private final Map<String, String> sortOfConstant = new HashMap<>();
  private final Map<String, Integer> usesOfName = new HashMap<>();
  private final Map<String, Formula.Name> ranges = new HashMap<>();
  private final Set<String> taken = new HashSet<>(Set.of("all", "next", "prev", "range"));
  private final NetBuilder net;

  /** Declares the colour sets of these {@code declaration} labels. */
  public SortDeclarations(List<XmlElement> labels, NetBuilder net) {
    this.net = net;
    List<XmlElement> all =
        labels.stream().flatMap(label -> TermReader.structure(label).children().stream()).toList();
    for (XmlElement declaration : all) {
      if (!Set.of("namedsort", "variabledecl").contains(declaration.name())) {
        throw TermReader.unsupported(declaration);
      }
      register(declaration);
      declaration.children().stream()
          .filter(SortDeclarations::isEnumeration)
          .forEach(enumeration -> nameConstants(enumeration, declaration.attribute("id")));
    }
    // A variable would hide a constant of its name, and a constant a set.
    taken.addAll(usesOfName.keySet());
    for (XmlElement declaration : all) {
      names.put(declaration.attribute("id"), fresh(shown(declaration)));
    }
    for (XmlElement sort : all) {
      if (sort.name().equals("namedsort")) {
        set(TermReader.only(sort)).ifPresent(set -> net.colour(name(sort), set));
      }
    }
  }

  /** The colour set of a sort; none for the dot, whose tokens have no colour. */
  public Optional<Formula> set(XmlElement sort) {
    return set(sort, 0);
  }

  private Optional<Formula> set(XmlElement sort, int depth) {
    if (depth > MAX_DEPTH) {
      throw new ModelException(sort.location(), "this sort is defined in terms of itself", "");
    }
    if (isEnumeration(sort)
        && sort.children().stream()
            .allMatch(constant -> names.containsKey(constant.attribute("id")))) {
      return Optional.of(
          new Formula.Sequence(
              sort.children().stream().<Formula>map(this::name).toList(), sort.location()));
    }
    return switch (sort.name()) {
      case "dot" -> Optional.empty();
      case "usersort" -> {
        XmlElement named = find(sort, "declaration", "namedsort");
        yield set(TermReader.only(named), depth + 1)
            .map(set -> new Formula.Name(name(named).text(), sort.location()));
      }
      case "finiteintrange" -> Optional.of(range(sort));
      case "productsort" -> {
        List<Formula> factors =
            sort.children().stream().flatMap(factor -> set(factor, depth + 1).stream()).toList();
        yield factors.size() < 2
            ? factors.stream().findFirst()
            : Optional.of(new Formula.Operation(Operator.MULTIPLY, factors, sort.location()));
      }
      default -> throw TermReader.unsupported(sort);
    };
  }

  /** A {@code variabledecl}'s colour set. */
  public Optional<Formula> setOf(XmlElement variable) {
    return set(TermReader.only(variable));
  }

  /** The name of a declaration. */
  public Formula.Name name(XmlElement declaration) {
    return new Formula.Name(
        Objects.requireNonNull(names.get(declaration.attribute("id"))), declaration.location());
  }

  /** A term for every colour of a sort, by components. */
  List<Formula> all(XmlElement sort) {
    return set(sort).stream()
        .flatMap(set -> set instanceof Formula.Operation ? set.parts().stream() : Stream.of(set))
        .toList();
  }

  /** A constant, which names its sort if another has a constant of the same name. */
  Formula constant(XmlElement operator) {
    XmlElement constant = find(operator, "declaration", "feconstant");
    Formula.Name name = new Formula.Name(name(constant).text(), operator.location());
    XmlElement sort =
        Objects.requireNonNull(declared.get(sortOfConstant.get(constant.attribute("id"))));
    return usesOfName.getOrDefault(name.text(), 0) > 1
        ? new Formula.Call(name(sort), List.of(name), operator.location())
        : name;
  }

  /** The set of a range, under a name of its own. */
  Formula.Name range(XmlElement sort) {
    Formula start = TermReader.whole(sort, "start");
    Formula end = TermReader.whole(sort, "end");
    return ranges.computeIfAbsent(
        start + ".." + end,
        text -> {
          Formula.Name name = new Formula.Name(fresh(text), sort.location());
          net.colour(
              name,
              new Formula.Call(
                  Formula.name("range"), List.of(start, end, Formula.of(1)), sort.location()));
          return name;
        });
  }

  XmlElement find(XmlElement reference, String attribute, String kind) {
    XmlElement found = declared.get(reference.attribute(attribute));
    if (found == null || !found.name().equals(kind)) {
      throw new ModelException(
          reference.location(),
          "no <" + kind + "> has the id " + Names.quote(reference.attribute(attribute)),
          "");
    }
    return found;
  }

  private static boolean isEnumeration(XmlElement sort) {
    return sort.name().equals("cyclicenumeration") || sort.name().equals("finiteenumeration");
  }

  private void nameConstants(XmlElement enumeration, String sort) {
    List<String> shown = enumeration.children().stream().map(SortDeclarations::shown).toList();
    boolean usable = Set.copyOf(shown).size() == shown.size() && !shown.contains("all");
    for (XmlElement constant : enumeration.children()) {
      if (!constant.name().equals("feconstant")) {
        throw TermReader.unsupported(constant);
      }
      register(constant);
      String name =
          usable
              ? shown(constant)
              : constant.attribute("id").equals("all") ? "all_" : constant.attribute("id");
      names.put(constant.attribute("id"), name);
      sortOfConstant.put(constant.attribute("id"), sort);
      usesOfName.merge(name, 1, Integer::sum);
    }
  }

  private void register(XmlElement declaration) {
    if (declared.putIfAbsent(declaration.attribute("id"), declaration) != null) {
      throw new ModelException(
          declaration.location(),
          "the id " + Names.quote(declaration.attribute("id")) + " is used twice",
          "");
    }
  }

  private static String shown(XmlElement declaration) {
    return declaration.attribute("name").isEmpty()
        ? declaration.attribute("id")
        : declaration.attribute("name");
  }

  private String fresh(String wanted) {
    String name = wanted;
    while (!taken.add(name)) {
      name += "_";
    }
    return name;
  }
}
