package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.tools.prism.reading.Declarations.ValueType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One update of a command, or one of each of several commands that synchronize. The comparisons of
 * a variable with a constant in its guards become arcs, and so do its assignments.
 */
final class Choice {
  private final Symbols symbols;
  private final Map<Symbols.Variable, Use> uses = new LinkedHashMap<>();
  private final List<Formula> guards = new ArrayList<>();
  private final List<Formula> rates = new ArrayList<>();

  /** What a choice needs of a variable's tokens, and does to them. */
  private static final class Use {
    /** The tokens that there must be. */
    double least;

    /** The counts that the tokens must be below. */
    final List<Formula> limits = new ArrayList<>();

    /** The change, if the assignment adds a number. */
    double change;

    /** The new value, if there is an assignment. */
    @Nullable Formula value;

    /** Whether the tokens are replaced, so that the change is not known. */
    boolean isReplaced;

    Location location = Location.NONE;

    /** Whether the guards leave the tokens one possible count. */
    boolean isKnown() {
      return limits.stream()
          .anyMatch(limit -> ConstantFolding.number(limit).orElse(-1) == least + 1);
    }
  }

  Choice(Symbols symbols) {
    this.symbols = symbols;
  }

  /** Adds the part of one module. */
  void add(Declarations.Module module, Declarations.Command command, Declarations.Update update) {
    require(command.guard(), module);
    if (update.rate() != null) {
      rates.add(symbols.translator().of(update.rate(), ValueType.DOUBLE, module));
    }
    update
        .assignments()
        .forEach(assignment -> assign(assignment, module, !command.action().text().isEmpty()));
  }

  private Use use(Symbols.Variable variable) {
    return uses.computeIfAbsent(variable, key -> new Use());
  }

  private Optional<Symbols.Variable> variable(Term term, Declarations.Module module) {
    return term.kind() == Term.Kind.NAME ? symbols.variable(term.name(), module) : Optional.empty();
  }

  private void require(Term guard, Declarations.Module module) {
    if (guard.is(Term.Kind.OPERATOR, "&")) {
      guard.parts().forEach(part -> require(part, module));
      return;
    }
    Formula whole = symbols.translator().of(guard, ValueType.BOOL, module);
    boolean isNegated = guard.is(Term.Kind.OPERATOR, "!");
    Optional<Symbols.Variable> truth = variable(isNegated ? guard.part(0) : guard, module);
    if (truth.isPresent()) {
      restrict(truth.get(), "=", Formula.of(isNegated ? 0 : 1));
    } else if (!(guard.kind() == Term.Kind.OPERATOR
        && guard.text().matches("[<>]=?|=")
        && compare(guard, module))) {
      guards.add(whole);
    }
  }

  /** Takes a comparison of a variable with a whole constant; false for any other. */
  private boolean compare(Term comparison, Declarations.Module module) {
    for (int side = 0; side < 2; side++) {
      Optional<Symbols.Variable> variable = variable(comparison.part(side), module);
      Symbols.Typed other = symbols.translator().translate(comparison.part(1 - side), module);
      if (variable.isPresent() && other.isConstant() && other.type() != ValueType.DOUBLE) {
        String relation = comparison.text();
        String mirrored =
            relation.startsWith("<") ? relation.replace('<', '>') : relation.replace('>', '<');
        restrict(
            variable.get(),
            side == 0 ? relation : mirrored,
            variable.get().tokensOf(other.formula()));
        return true;
      }
    }
    return false;
  }

  private void restrict(Symbols.Variable variable, String relation, Formula tokens) {
    Use use = use(variable);
    Formula next = ConstantFolding.folded(Operator.ADD, tokens, Formula.of(1));
    if (!relation.startsWith(">")) {
      use.limits.add(relation.equals("<") ? tokens : next);
    }
    if (!relation.startsWith("<")) {
      Formula least = relation.equals(">") ? next : tokens;
      ConstantFolding.number(least)
          .ifPresentOrElse(
              count -> use.least = Math.max(use.least, count),
              () -> guards.add(variable.tokens().atLeast(least)));
    }
  }

  private void assign(
      Declarations.Named assignment, Declarations.Module module, boolean hasAction) {
    Formula.Name name = module.renamed(assignment.name());
    Symbols.Variable variable =
        symbols
            .variable(assignment.name(), module)
            .orElseThrow(
                () ->
                    new ModelException(
                        name.location(), "no variable is named " + Names.quote(name.text()), ""));
    Use use = use(variable);
    String fault =
        use.value != null
            ? "is updated twice"
            : variable.owner().isEmpty()
                ? (hasAction ? "is global, so a command with an action cannot update it" : "")
                : variable.owner().equals(module.name().text())
                    ? ""
                    : "belongs to the module " + variable.owner() + ", which alone can update it";
    if (!fault.isEmpty()) {
      throw new ModelException(
          name.location(), "the variable " + Names.quote(name.text()) + " " + fault, "");
    }
    Term term = assignment.term();
    use.value = symbols.translator().of(term, variable.type(), module);
    use.location = name.location();
    OptionalDouble change = change(term, variable, module);
    use.change = change.orElse(0);
    use.isReplaced = change.isEmpty();
  }

  /** The number that a term adds to the variable, if it is of that form. */
  private OptionalDouble change(Term term, Symbols.Variable variable, Declarations.Module module) {
    Predicate<Term> isOwn = part -> variable(part, module).equals(Optional.of(variable));
    if (isOwn.test(term)) {
      return OptionalDouble.of(0);
    }
    boolean adds = term.is(Term.Kind.OPERATOR, "+");
    for (int side = 0;
        (adds || term.is(Term.Kind.OPERATOR, "-"))
            && term.parts().size() == 2
            && side < (adds ? 2 : 1);
        side++) {
      if (isOwn.test(term.part(side)) && term.part(1 - side).kind() == Term.Kind.NUMBER) {
        return OptionalDouble.of((adds ? 1 : -1) * Double.parseDouble(term.part(1 - side).text()));
      }
    }
    return OptionalDouble.empty();
  }

  /** The product of the rates. */
  Formula rate() {
    return ConstantFolding.product(rates);
  }

  /**
   * Declares its transition. PRISM stops at an update that leaves a variable's range. So for each
   * one that may, a further transition is enabled just then, and its rate is not a number.
   */
  void declare(Formula.Name name, NetBuilder net, Set<String> names) {
    TransitionBuilder transition = net.transition(name).exp(rate());
    List<Formula> conditions = new ArrayList<>(guards);
    uses.forEach(
        (variable, use) -> {
          addArcs(transition, variable, use, conditions);
          Formula leaves = leavesRange(variable, use);
          if (ConstantFolding.number(leaves).orElse(1) != 0) {
            String fault = name.text() + " takes " + variable.place().text() + " out of its range";
            if (names.add(fault)) {
              Formula undefined =
                  new Formula.Operation(
                      Operator.CHOOSE,
                      List.of(
                          leaves.and(rate().notEqualTo(0)),
                          variable.tokens().negate().minus(1).sqrt(),
                          Formula.of(0)),
                      use.location);
              net.transition(new Formula.Name(fault, use.location))
                  .exp(undefined)
                  .when(ConstantFolding.and(List.of(guard(), leaves)));
            }
          }
        });
    if (!conditions.isEmpty()
        && ConstantFolding.number(ConstantFolding.and(conditions)).orElse(0) != 1) {
      transition.when(ConstantFolding.and(conditions));
    }
  }

  private static void addArcs(
      TransitionBuilder transition, Symbols.Variable variable, Use use, List<Formula> conditions) {
    Formula.Name place = variable.place();
    Formula given = use.isReplaced ? variable.tokensOf(Objects.requireNonNull(use.value)) : null;
    if (given != null && !use.isKnown()) {
      transition.from(place, variable.tokens());
      if (use.least > 0) {
        conditions.add(variable.tokens().atLeast(use.least));
      }
    } else {
      double taken = Math.max(use.least, -use.change);
      given = given == null ? Formula.of(taken + use.change) : given;
      if (taken > 0) {
        transition.from(place, Formula.of(taken));
      }
    }
    // A weight below 0 is out of range, which has a transition of its own.
    if (ConstantFolding.number(given).orElse(1) > 0) {
      transition.to(
          place,
          ConstantFolding.number(given).isPresent() || variable.type() == ValueType.BOOL
              ? given
              : given.max(0));
    }
    Optional<Formula> limit =
        use.limits.stream()
            .reduce((one, other) -> ConstantFolding.folded(Operator.MIN, one, other));
    if (limit.isPresent() && ConstantFolding.number(limit.get()).orElse(0) >= 1) {
      transition.unless(place, limit.get());
    } else {
      limit.ifPresent(count -> conditions.add(variable.tokens().lessThan(count)));
    }
  }

  /** All that must hold for it to be enabled. */
  private Formula guard() {
    List<Formula> conditions = new ArrayList<>(guards);
    uses.forEach(
        (variable, use) -> {
          if (use.least > 0) {
            conditions.add(variable.tokens().atLeast(use.least));
          }
          use.limits.forEach(limit -> conditions.add(variable.tokens().lessThan(limit)));
        });
    return ConstantFolding.and(conditions);
  }

  /** The condition that the new value is out of range; the number 0 if the guards rule that out. */
  private static Formula leavesRange(Symbols.Variable variable, Use use) {
    Formula high = variable.high();
    if (use.value == null || variable.type() == ValueType.BOOL) {
      return Formula.of(0);
    }
    if (use.isReplaced) {
      return ConstantFolding.or(
          List.of(
              negated(ConstantFolding.atMost(variable.low(), use.value)),
              high == null ? Formula.of(0) : negated(ConstantFolding.atMost(use.value, high))));
    }
    if (use.change < 0) {
      Formula needed =
          ConstantFolding.difference(variable.tokensOf(variable.low()), Formula.of(use.change));
      return ConstantFolding.number(needed).orElse(Double.POSITIVE_INFINITY) <= use.least
          ? Formula.of(0)
          : variable.tokens().lessThan(needed);
    }
    if (use.change == 0 || high == null) {
      return Formula.of(0);
    }
    Formula tooMany =
        ConstantFolding.difference(variable.tokensOf(high), Formula.of(use.change - 1));
    return use.limits.stream()
            .anyMatch(
                limit ->
                    ConstantFolding.number(ConstantFolding.atMost(limit, tooMany)).orElse(0) == 1)
        ? Formula.of(0)
        : variable.tokens().atLeast(tooMany);
  }

  private static Formula negated(Formula condition) {
    return ConstantFolding.number(condition).isPresent()
        ? Formula.of(1 - ConstantFolding.number(condition).getAsDouble())
        : condition.not();
  }
}
