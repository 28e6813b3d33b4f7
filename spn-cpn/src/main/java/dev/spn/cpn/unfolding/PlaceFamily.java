package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.cpn.colour.AtomicColourSet;
import dev.spn.cpn.colour.ColourPattern;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A declared place, with the flat places of those colours that have come up. */
final class PlaceFamily {
  final ColouredNet.PlaceDeclaration declaration;
  final List<AtomicColourSet> sets;

  private final Map<List<String>, FlatPlace> members = new HashMap<>();

  PlaceFamily(ColouredNet.PlaceDeclaration declaration, List<AtomicColourSet> sets) {
    this.declaration = declaration;
    this.sets = sets;
    if (sets.isEmpty()) {
      member(List.of()).isKept = true;
    }
  }

  /** Whether a flat place of the family's own name counts all its tokens, to hold its capacity. */
  boolean hasTotal() {
    return !sets.isEmpty() && declaration.capacity() != null;
  }

  void requireFit(ColourPattern pattern) {
    pattern
        .mismatch(sets, "the place " + declaration.name())
        .ifPresent(
            error -> {
              throw error;
            });
  }

  /** The flat places that match a pattern, which are created if need be. */
  List<FlatPlace> members(ColourPattern pattern) {
    requireFit(pattern);
    return pattern.among(sets).stream().map(this::member).toList();
  }

  Optional<FlatPlace> kept(List<String> colour) {
    return Optional.ofNullable(members.get(colour)).filter(place -> place.isKept);
  }

  /** The flat places that the net keeps, in the order of their colours. */
  List<FlatPlace> kept() {
    return members.values().stream().filter(place -> place.isKept).sorted(this::compare).toList();
  }

  private int compare(FlatPlace a, FlatPlace b) {
    int order = 0;
    for (int i = 0; i < sets.size() && order == 0; i++) {
      order = sets.get(i).position(a.colour.get(i)) - sets.get(i).position(b.colour.get(i));
    }
    return order;
  }

  private FlatPlace member(List<String> colour) {
    if (members.size() > ColourPattern.LIMIT) {
      throw ColourPattern.tooMany("places", declaration.name().location());
    }
    return members.computeIfAbsent(
        colour,
        key ->
            new FlatPlace(
                new Formula.Name(
                    AtomicColourSet.nameOf(declaration.name().text(), colour),
                    declaration.name().location()),
                colour));
  }
}
