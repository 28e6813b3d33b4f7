package dev.spn.cpn.colour;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Definition;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The colour sets of a net, for one choice of parameters. */
public final class ColourSetTable {
  private final Map<String, Definition> definitions = new LinkedHashMap<>();
  private final IdentityHashMap<Formula, List<AtomicColourSet>> resolved = new IdentityHashMap<>();
  private final Set<String> resolving = new HashSet<>();

  /** The enumerations that each name is in, the named ones first. */
  private final Map<String, List<Formula>> enumerationsOf = new LinkedHashMap<>();

  private final ToLongFunction<Formula> wholeNumbers;

  ColourSetTable(ColouredNet net, ToLongFunction<Formula> wholeNumbers) {
    this.wholeNumbers = wholeNumbers;
    for (Definition set : net.colours()) {
      if (definitions.putIfAbsent(set.name().text(), set) != null) {
        throw new ModelException(
            set.name().location(),
            "the colour set " + set.name() + " is declared twice",
            "rename one");
      }
      indexColours(set.formula());
    }
    net.places().forEach(place -> indexColours(place.set()));
    net.transitions()
        .forEach(
            transition -> transition.variables().forEach(variable -> indexColours(variable.set())));
    net.lets().forEach(let -> let.arguments().forEach(argument -> indexColours(argument.set())));
  }

  private void indexColours(@Nullable Formula set) {
    if (set instanceof Formula.Sequence list) {
      for (Formula item : list.items()) {
        if (item instanceof Formula.Name name) {
          enumerationsOf.computeIfAbsent(name.text(), key -> new ArrayList<>(1)).add(set);
        }
      }
    }
  }

  /** Whether a name is that of a colour. */
  public boolean isColour(String name) {
    return enumerationsOf.containsKey(name);
  }

  /** Whether a name is that of a set. */
  public boolean isSet(String name) {
    return definitions.containsKey(name);
  }

  /** The names of the colours and of the sets. */
  public List<String> names() {
    return Stream.concat(enumerationsOf.keySet().stream(), definitions.keySet().stream()).toList();
  }

  /**
   * The set whose order applies to an atom, for {@code next}, {@code prev} and comparisons. It
   * fails if the atom is in several and does not say which.
   */
  AtomicColourSet orderingSet(ColourAtom atom, Location location) {
    if (atom.set() != null) {
      return atom.set();
    }
    List<Formula> sets = enumerationsOf.getOrDefault(atom.text(), List.of());
    if (sets.size() != 1) {
      throw new ModelException(
          location,
          "it is not clear in which set's order " + AtomicColourSet.spell(atom.text()) + " stands",
          "name the set, as in Set(" + AtomicColourSet.spell(atom.text()) + ")");
    }
    return set(sets.get(0)).get(0);
  }

  /** The factors of a colour set; none for null, which is the set of an uncoloured place. */
  public List<AtomicColourSet> set(@Nullable Formula set) {
    return set == null ? List.of() : set(set, null);
  }

  private List<AtomicColourSet> set(Formula set, @Nullable String name) {
    List<AtomicColourSet> known = resolved.get(set);
    if (known == null) {
      known = resolve(set, name);
      resolved.put(set, known);
    }
    return known;
  }

  private List<AtomicColourSet> resolve(Formula set, @Nullable String name) {
    if (set instanceof Formula.Name other) {
      return named(other);
    }
    if (set instanceof Formula.Sequence list) {
      return List.of(enumeration(list, name));
    }
    if (set instanceof Formula.Call call
        && call.function().text().equals("range")
        && call.arguments().size() == 3) {
      long from = wholeNumbers.applyAsLong(call.arguments().get(0));
      long to = wholeNumbers.applyAsLong(call.arguments().get(1));
      long step = wholeNumbers.applyAsLong(call.arguments().get(2));
      if (to < from || step < 1) {
        throw new ModelException(
            set.location(), "the range " + from + ".." + to + " has no colours", "it must rise");
      }
      if ((to - from) / step >= ColourPattern.LIMIT) {
        throw ColourPattern.tooMany("colours in this set", set.location());
      }
      List<String> all =
          LongStream.rangeClosed(0, (to - from) / step)
              .mapToObj(i -> Long.toString(from + i * step))
              .toList();
      return List.of(new AtomicColourSet(name == null ? from + ".." + to : name, all, true));
    }
    if ((set instanceof Formula.Call call && call.isTuple())
        || (set instanceof Formula.Operation product && product.operator() == Operator.MULTIPLY)) {
      return set.parts().stream().flatMap(factor -> set(factor).stream()).toList();
    }
    throw new ModelException(
        set.location(),
        "this is no colour set",
        "write {a, b}, 1..n, the name of a set, or a product such as A * B");
  }

  private List<AtomicColourSet> named(Formula.Name name) {
    Definition definition = definitions.get(name.text());
    if (definition == null) {
      throw new ModelException(
          name.location(),
          "no colour set is named " + Names.quote(name.text()),
          Names.suggest(name.text(), definitions.keySet()));
    }
    if (!resolving.add(name.text())) {
      throw new ModelException(
          name.location(), "the colour set " + name + " is defined in terms of itself", "");
    }
    try {
      return set(Objects.requireNonNull(definition.formula()), name.toString());
    } finally {
      resolving.remove(name.text());
    }
  }

  private AtomicColourSet enumeration(Formula.Sequence list, @Nullable String name) {
    Set<String> all = new LinkedHashSet<>();
    for (Formula item : list.items()) {
      String atom =
          item instanceof Formula.Name named
              ? named.text()
              : Long.toString(wholeNumbers.applyAsLong(item));
      if (!all.add(atom) || atom.equals("all")) {
        throw new ModelException(
            item.location(),
            atom.equals("all")
                ? "all stands for every colour, and cannot be one"
                : "the colour " + AtomicColourSet.spell(atom) + " is in this set twice",
            "");
      }
    }
    String shown = "{" + Names.some(all.stream().map(AtomicColourSet::spell).toList()) + "}";
    return new AtomicColourSet(
        name == null ? shown : name,
        List.copyOf(all),
        list.items().stream().noneMatch(Formula.Name.class::isInstance));
  }
}
