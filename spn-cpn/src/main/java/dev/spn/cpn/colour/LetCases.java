package dev.spn.cpn.colour;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The cases of a {@code let} with colour arguments. A case for a single colour takes precedence;
 * cases for sets are tried in the order of their declaration.
 */
public final class LetCases {
  private final String name;
  private final ColourSetTable colourSets;
  private final Map<List<String>, Formula> exact = new LinkedHashMap<>();
  private final List<ColouredNet.LetDeclaration> general = new ArrayList<>();

  /** A case's formula, with its variables bound. */
  public record Applied(Formula formula, Binding binding) {}

  LetCases(String name, ColourSetTable colourSets) {
    this.name = name;
    this.colourSets = colourSets;
  }

  void add(ColouredNet.LetDeclaration let) {
    for (ColouredNet.Variable argument : let.arguments()) {
      String text = argument.name().text();
      if (argument.set() == null && !colourSets.isColour(text) && !AtomicColourSet.isNumber(text)) {
        throw new ModelException(
            argument.name().location(),
            "no colour is named " + Names.quote(text),
            "a variable is declared with its set, as in " + argument.name() + ": Set");
      }
    }
    List<String> colour = let.arguments().stream().map(argument -> argument.name().text()).toList();
    if (let.arguments().stream().anyMatch(argument -> argument.set() != null)) {
      general.add(let);
    } else if (exact.putIfAbsent(colour, let.formula()) != null) {
      throw new ModelException(
          let.name().location(),
          AtomicColourSet.nameOf(name, colour) + " is declared twice",
          "keep one");
    }
  }

  /** The colours that match a pattern, among those for which there is a case. */
  public List<List<String>> among(ColourPattern pattern) {
    Optional<List<ColourAtom>> single = pattern.single();
    if (single.isPresent()) {
      return List.of(ColourAtom.texts(single.get()));
    }
    Set<List<String>> all = new LinkedHashSet<>();
    exact.keySet().stream().filter(pattern::matches).forEach(all::add);
    general.forEach(
        let ->
            all.addAll(
                pattern.among(
                    let.arguments().stream()
                        .flatMap(argument -> sets(argument).stream())
                        .toList())));
    return List.copyOf(all);
  }

  /** The case for a colour. */
  public Applied apply(List<String> colour, Location location) {
    Formula formula = exact.get(colour);
    if (formula != null) {
      return new Applied(formula, Binding.NONE);
    }
    for (ColouredNet.LetDeclaration let : general) {
      Binding binding = bind(let, colour);
      if (binding != null) {
        return new Applied(let.formula(), binding);
      }
    }
    throw new ModelException(
        location,
        AtomicColourSet.nameOf(name, colour)
            + " has no value: no case of "
            + Names.spell(name)
            + " is for that colour",
        "");
  }

  private @Nullable Binding bind(ColouredNet.LetDeclaration let, List<String> colour) {
    Binding binding = Binding.NONE;
    int at = 0;
    for (ColouredNet.Variable argument : let.arguments()) {
      List<AtomicColourSet> sets = sets(argument);
      for (AtomicColourSet set : sets) {
        if (at == colour.size() || !set.contains(colour.get(at++))) {
          return null;
        }
      }
      binding =
          argument.set() == null
              ? binding
              : binding.with(argument.name().text(), colour.subList(at - sets.size(), at), sets);
    }
    return at == colour.size() ? binding : null;
  }

  private List<AtomicColourSet> sets(ColouredNet.Variable argument) {
    return argument.set() == null
        ? List.of(new AtomicColourSet("", List.of(argument.name().text()), false))
        : colourSets.set(argument.set());
  }
}
