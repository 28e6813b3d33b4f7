package dev.spn.cpn.colour;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An assignment of colours to a transition's variables. It is an immutable linked list, so the
 * bindings of a search share their prefixes.
 */
public final class Binding {
  public static final Binding NONE = new Binding("", List.of(), null);

  private final String variable;
  private final List<ColourAtom> colour;
  private final @Nullable Binding before;

  private Binding(String variable, List<ColourAtom> colour, @Nullable Binding before) {
    this.variable = variable;
    this.colour = colour;
    this.before = before;
  }

  /** With one more variable, whose colour is from these sets. */
  public Binding with(String name, List<String> atoms, List<AtomicColourSet> sets) {
    List<ColourAtom> typed = new ArrayList<>(atoms.size());
    for (int i = 0; i < atoms.size(); i++) {
      typed.add(new ColourAtom(atoms.get(i), sets.get(i)));
    }
    return new Binding(name, typed, this);
  }

  /** A variable's colour, or null. */
  public @Nullable List<ColourAtom> get(String name) {
    return before == null ? null : variable.equals(name) ? colour : before.get(name);
  }

  /** The atoms of all its variables, from the first. */
  public List<String> atoms() {
    List<String> atoms = before == null ? new ArrayList<>() : before.atoms();
    colour.forEach(atom -> atoms.add(atom.text()));
    return atoms;
  }
}
