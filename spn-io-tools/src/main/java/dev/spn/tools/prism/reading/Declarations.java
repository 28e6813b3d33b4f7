package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a model file and its file of properties declare, as it is written. */
final class Declarations {
  final List<Constant> constants = new ArrayList<>();
  final List<Named> formulas = new ArrayList<>();
  final List<Named> labels = new ArrayList<>();
  final List<Variable> globals = new ArrayList<>();
  final List<Module> modules = new ArrayList<>();
  final List<Rewards> rewards = new ArrayList<>();
  final List<Named> properties = new ArrayList<>();

  /** PRISM's types. */
  enum ValueType {
    BOOL,
    INT,
    DOUBLE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  record Constant(Formula.Name name, ValueType type, @Nullable Term value) {}

  record Named(Formula.Name name, Term term) {}

  /** The range is empty for a truth value, and for an integer with no bounds. */
  record Variable(Formula.Name name, ValueType type, List<Term> range, @Nullable Term initial) {}

  record Update(@Nullable Term rate, List<Named> assignments) {}

  /** The action is empty if there is none. */
  record Command(Formula.Name action, Term guard, List<Update> updates) {}

  /**
   * A module that copies another has that one's variables and commands, and a renaming for them.
   */
  @SuppressWarnings("JavaLangClash") // It is PRISM's word.
  record Module(
      Formula.Name name,
      List<Variable> variables,
      List<Command> commands,
      Map<String, Formula.Name> renaming) {
    Formula.Name renamed(Formula.Name written) {
      Formula.Name other = renaming.get(written.text());
      return other == null ? written : new Formula.Name(other.text(), written.location());
    }
  }

  /** The action is null for the reward of a state. */
  record Reward(Formula.@Nullable Name action, Term guard, Term value) {}

  record Rewards(String name, List<Reward> items) {}
}
