package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.source.Names;
import dev.spn.tools.prism.reading.Declarations.ValueType;
import dev.spn.tools.prism.reading.Symbols.Typed;
import dev.spn.tools.prism.reading.TermParser.Inexpressible;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Turns properties into measures, and reward structures into lets. The reward of a transition
 * becomes that of a state, times the rate at which it is taken there, which has the same means.
 */
final class PropertyTranslator {
  private static final int MAX_REFERENCES = 20;

  private final Declarations declarations;
  private final Symbols symbols;
  private final Composition composition;
  private final NetBuilder net;

  /**
   * For each reward structure, the reward of the states alone, and with that of the transitions.
   */
  private final List<Formula> stateRewards = new ArrayList<>();

  private final List<Formula> rewardRates = new ArrayList<>();
  private final TermTranslator conditions;
  private final TermTranslator results;
  private int references;

  PropertyTranslator(
      Declarations declarations, Symbols symbols, Composition composition, NetBuilder net) {
    this.declarations = declarations;
    this.symbols = symbols;
    this.composition = composition;
    this.net = net;
    conditions = new TermTranslator(symbols, this::label);
    results = new TermTranslator(symbols, this::result);
    declarations.rewards.forEach(this::declare);
  }

  static String leftOut(Formula.Name property, Inexpressible why) {
    return property.location()
        + ": the property "
        + Names.quote(property.text())
        + " is left out: "
        + why.getMessage();
  }

  private void declare(Declarations.Rewards structure) {
    List<Formula> ofStates = new ArrayList<>();
    List<Formula> ofTransitions = new ArrayList<>();
    for (Declarations.Reward item : structure.items()) {
      Formula value = symbols.translator().of(item.value(), ValueType.DOUBLE, Symbols.OUTSIDE);
      Formula reward =
          ConstantFolding.where(
              symbols.translator().of(item.guard(), ValueType.BOOL, Symbols.OUTSIDE), value);
      if (item.action() == null) {
        ofStates.add(reward);
      } else {
        Formula rate = composition.totalRate(item.action());
        ofTransitions.add(
            ConstantFolding.number(reward).isPresent()
                ? ConstantFolding.product(List.of(rate, reward))
                : ConstantFolding.where(rate.greaterThan(0), rate.times(reward)));
      }
    }
    String name =
        "reward_"
            + (structure.name().isEmpty()
                ? Integer.toString(stateRewards.size() + 1)
                : structure.name());
    Formula states = ConstantFolding.sum(ofStates);
    ofTransitions.add(0, states);
    Formula whole = ConstantFolding.sum(ofTransitions);
    Formula rate =
        ConstantFolding.number(whole).isPresent() ? whole : net.let(symbols.fresh(name), whole);
    stateRewards.add(ofTransitions.size() == 1 ? rate : states);
    rewardRates.add(rate);
  }

  /** Declares a measure for each property that one can stand for, and warns of the others. */
  void declareMeasures(Consumer<String> warnings) {
    for (Declarations.Named property : declarations.properties) {
      try {
        references = 0;
        Typed measure = results.translate(property.term(), Symbols.OUTSIDE);
        if (!measure.isConstant()) {
          throw new Inexpressible("it reads a variable outside P, S and R");
        }
        net.measure(property.name(), measure.formula());
      } catch (Inexpressible e) {
        warnings.accept(leftOut(property.name(), e));
      }
    }
  }

  /** A query, or a property that is named in another. It does not change as the net runs. */
  private Typed result(Term term) {
    if (term.kind() == Term.Kind.QUERY) {
      Formula measure =
          switch (term.text()) {
            case "S" -> call("steady", term, condition(term.part(0)));
            case "P" -> probability(term.part(0));
            default -> reward(term);
          };
      return new Typed(measure, ValueType.DOUBLE, true);
    }
    Optional<Declarations.Named> other =
        declarations.properties.stream()
            .filter(property -> term.is(Term.Kind.LABEL, property.name().text()))
            .findFirst();
    if (other.isEmpty() || ++references > MAX_REFERENCES) {
      throw new Inexpressible(
          other.isPresent()
              ? "it refers to properties in a circle, or to too many"
              : "it has a label, a path or a property that is left out, outside P, S and R");
    }
    return results.translate(other.get().term(), Symbols.OUTSIDE);
  }

  private Formula condition(Term term) {
    return conditions.of(term, ValueType.BOOL, Symbols.OUTSIDE);
  }

  private Typed label(Term term) {
    if (term.kind() != Term.Kind.LABEL
        || declarations.properties.stream()
            .anyMatch(
                property ->
                    property.name().text().equals(term.text())
                        && symbols.label(term.name()).isEmpty())) {
      throw new Inexpressible("it nests one query or path in another");
    }
    return symbols
        .label(term.name())
        .orElseGet(
            () ->
                new Typed(
                    switch (term.text()) {
                      case "deadlock" -> composition.deadlock(term.location());
                      case "init" ->
                          ConstantFolding.and(
                              symbols.variables().stream()
                                  .map(variable -> variable.value().equalTo(variable.initial()))
                                  .toList());
                      default ->
                          throw new Inexpressible("no label is named " + Names.quote(term.text()));
                    },
                    ValueType.BOOL,
                    false));
  }

  private List<Formula> times(Term interval) {
    return interval.parts().stream()
        .map(time -> conditions.constant(time, ValueType.DOUBLE, Symbols.OUTSIDE))
        .toList();
  }

  private Formula probability(Term path) {
    if (path.kind() != Term.Kind.TEMPORAL || !path.text().matches("[FGU]")) {
      throw new Inexpressible("its path is no single F, G or U");
    }
    Term interval = path.part(path.parts().size() - 1);
    List<Formula> times = times(interval);
    Formula last = condition(path.part(path.parts().size() - 2));
    boolean isInstant =
        interval.text().equals("=")
            || (times.size() == 2 && times.get(0).toString().equals(times.get(1).toString()));
    if (path.text().equals("U")) {
      return until(path, condition(path.part(0)), last, interval);
    }
    boolean always = path.text().equals("G");
    if (isInstant) {
      return call("at", path, last, times.get(0));
    }
    if (interval.text().equals("<=")) {
      return always
          ? call("reliability", path, last, times.get(0))
          : call("unreliability", path, last.not(), times.get(0));
    }
    return always
        ? Formula.of(1).minus(until(path, Formula.of(1), last.not(), interval))
        : until(path, Formula.of(1), last, interval);
  }

  private Formula until(Term path, Formula holding, Formula target, Term interval) {
    List<Formula> arguments = new ArrayList<>(List.of(holding, target));
    arguments.addAll(times(interval));
    if (interval.text().equals("=")) {
      arguments.add(arguments.get(2));
    } else if (interval.text().equals(">=")) {
      if (symbols.isTaken("inf")) {
        throw new Inexpressible("it has no last time, and the model has taken the name inf");
      }
      arguments.add(Formula.name("inf"));
    }
    return call("until", path, arguments.toArray(new Formula[0]));
  }

  private Formula reward(Term query) {
    int structure = structure(query);
    Formula rate = rewardRates.get(structure);
    Term path = query.part(0);
    Term interval = path.kind() == Term.Kind.TEMPORAL ? path.part(path.parts().size() - 1) : path;
    return switch (path.kind() == Term.Kind.TEMPORAL ? path.text() + interval.text() : "") {
      case "S" -> call("steady", query, rate);
      case "I=" -> call("at", query, stateRewards.get(structure), times(interval).get(0));
      case "C<=" -> call("accumulated", query, rate, times(interval).get(0));
      case "C" -> untilFailure(query, rate, Formula.of(1));
      case "F" -> untilTarget(query, rate, condition(path.part(0)).not());
      default -> throw new Inexpressible("its reward is none of I=t, C<=t, C, S and F");
    };
  }

  /**
   * In PRISM the reward is infinite if the target may be missed, whatever is earned on such paths.
   */
  private static Formula untilTarget(Term query, Formula rate, Formula isMissed) {
    Formula time = call("mttf", query, isMissed);
    if (ConstantFolding.number(rate).orElse(0) > 0) {
      return ConstantFolding.product(List.of(rate, time));
    }
    Formula infinity = Formula.of(1).over(0);
    return time.lessThan(infinity).choose(untilFailure(query, rate, isMissed), infinity);
  }

  private static Formula untilFailure(Term query, Formula rate, Formula up) {
    return call("mean", query, call("total", query, rate, call("lifetime", query, up)));
  }

  private int structure(Term query) {
    Term index = query.parts().size() > 1 ? query.part(1) : null;
    List<String> names = declarations.rewards.stream().map(Declarations.Rewards::name).toList();
    if (index != null && index.kind() != Term.Kind.LABEL && index.kind() != Term.Kind.NUMBER) {
      throw new Inexpressible("it computes the number of its reward structure");
    }
    double number =
        index == null
            ? 0
            : index.kind() == Term.Kind.LABEL
                ? names.indexOf(index.text())
                : Double.parseDouble(index.text()) - 1;
    if (number < 0 || number >= names.size()) {
      throw new Inexpressible(
          "the model has no reward structure"
              + (index == null ? "" : " " + Names.quote(index.text())));
    }
    return (int) number;
  }

  private static Formula call(String function, Term term, Formula... arguments) {
    return new Formula.Call(
        new Formula.Name(function, term.location()), List.of(arguments), term.location());
  }
}
