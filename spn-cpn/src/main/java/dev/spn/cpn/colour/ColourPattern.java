package dev.spn.cpn.colour;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The colours that a term such as {@code (m, all)} stands for: a choice of atoms for each component
 * of the tuple.
 */
public final class ColourPattern {
  /** The most places, transitions or colours of one set that an unfolding may have. */
  public static final int LIMIT = 1_000_000;

  final List<Choice> choices = new ArrayList<>();

  /** The atoms allowed in one component: a single atom, those of a set, or any if both are null. */
  record Choice(@Nullable ColourAtom atom, @Nullable AtomicColourSet set, Location location) {
    boolean allows(String text) {
      return atom != null ? atom.text().equals(text) : set == null || set.contains(text);
    }
  }

  private final Location location;

  ColourPattern(Location location) {
    this.location = location;
  }

  /** The error for more than the {@link #LIMIT}. */
  public static ModelException tooMany(String what, Location location) {
    return new ModelException(
        location,
        "the unfolding has more than 1,000,000 " + what,
        "use smaller colour sets, or narrow the variables down with `when`");
  }

  /** Every colour of a product of sets, the first component varying slowest. */
  public static List<List<String>> product(List<List<String>> factors, Location location) {
    if (factors.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b) > LIMIT) {
      throw tooMany("colours here", location);
    }
    List<List<String>> all = List.of(List.of());
    for (List<String> factor : factors) {
      List<List<String>> longer = new ArrayList<>();
      for (List<String> start : all) {
        for (String atom : factor) {
          List<String> colour = new ArrayList<>(start);
          colour.add(atom);
          longer.add(colour);
        }
      }
      all = longer;
    }
    return all;
  }

  /** The colour, if it names just one. */
  public Optional<List<ColourAtom>> single() {
    List<ColourAtom> colour = new ArrayList<>();
    for (Choice choice : choices) {
      if (choice.atom == null) {
        return Optional.empty();
      }
      colour.add(choice.atom);
    }
    return colour.isEmpty() ? Optional.empty() : Optional.of(colour);
  }

  /** Whether it is empty or a lone {@code all}, which stand for every colour however long. */
  public boolean isEverything() {
    return choices.isEmpty()
        || (choices.size() == 1 && choices.get(0).atom == null && choices.get(0).set == null);
  }

  /** Whether it picks a colour. */
  public boolean matches(List<String> colour) {
    return isEverything()
        || (colour.size() == choices.size()
            && IntStream.range(0, colour.size())
                .allMatch(i -> choices.get(i).allows(colour.get(i))));
  }

  /** The colours that it picks among those of a set. */
  public List<List<String>> among(List<AtomicColourSet> sets) {
    if (!isEverything() && sets.size() != choices.size()) {
      return List.of();
    }
    List<List<String>> factors = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      Choice choice = isEverything() ? new Choice(null, null, location) : choices.get(i);
      factors.add(
          choice.atom == null
              ? sets.get(i).all().stream().filter(choice::allows).toList()
              : sets.get(i).contains(choice.atom.text()) ? List.of(choice.atom.text()) : List.of());
    }
    return product(factors, location);
  }

  /**
   * The error if it does not fit a product of sets.
   *
   * @param user the place or transition that has these sets, for the message
   */
  public Optional<ModelException> mismatch(List<AtomicColourSet> sets, String user) {
    if (isEverything()) {
      return Optional.empty();
    }
    if (sets.size() != choices.size()) {
      return Optional.of(
          new ModelException(
              location,
              sets.isEmpty()
                  ? user + " has no colours"
                  : "a colour of "
                      + user
                      + " has "
                      + sets.size()
                      + (sets.size() == 1 ? " component" : " components")
                      + ", not "
                      + choices.size(),
              sets.isEmpty()
                  ? ""
                  : "its set is "
                      + sets.stream()
                          .map(AtomicColourSet::toString)
                          .collect(Collectors.joining(" * "))));
    }
    for (int i = 0; i < sets.size(); i++) {
      Choice choice = choices.get(i);
      for (String atom :
          choice.atom != null
              ? List.of(choice.atom.text())
              : choice.set != null ? choice.set.all() : List.<String>of()) {
        if (!sets.get(i).contains(atom)) {
          return Optional.of(sets.get(i).notInSetError(atom, user, choice.location));
        }
      }
    }
    return Optional.empty();
  }

  /** The text of each component, for use in the name of a flat let. */
  public List<String> texts() {
    return isEverything()
        ? List.of("all")
        : choices.stream()
            .map(
                choice ->
                    choice.atom != null
                        ? choice.atom.text()
                        : choice.set != null ? choice.set.toString() : "all")
            .toList();
  }
}
