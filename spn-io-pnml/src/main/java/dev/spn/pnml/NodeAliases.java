package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Definition;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A flattening that lets measures refer to places and transitions by aliases.
 *
 * @param places from each alias to the place's name in the net
 * @param transitions likewise
 */
record NodeAliases(
    Model.Flattening flattening, Map<String, String> places, Map<String, String> transitions)
    implements Model.Flattening {
  @Override
  public Net flatten(Model model) {
    return flattening.flatten(renamed(model));
  }

  @Override
  public Optional<Net> lump(Model model) {
    return flattening.lump(renamed(model));
  }

  private Model renamed(Model model) {
    Model renamed = model;
    for (Definition measure : model.measures()) {
      Formula formula = measure.formula();
      if (formula != null) {
        renamed = renamed.withMeasure(measure.name().text(), renamed(formula));
      }
    }
    return renamed.only(model.wantedMeasures().toArray(String[]::new));
  }

  private Formula renamed(Formula formula) {
    if (formula instanceof Formula.Tokens tokens) {
      return new Formula.Tokens(own(tokens.place(), places), tokens.colours(), tokens.location());
    }
    List<Formula> parts = new ArrayList<>();
    for (Formula part : formula.parts()) {
      parts.add(renamed(part));
    }
    if (formula instanceof Formula.Operation operation) {
      return new Formula.Operation(operation.operator(), parts, operation.location());
    }
    if (formula instanceof Formula.Call call) {
      if (countsFirings(call) && !parts.isEmpty()) {
        parts.set(0, counted(parts.get(0)));
      }
      return new Formula.Call(call.function(), parts, call.location());
    }
    return formula;
  }

  private static boolean countsFirings(Formula.Call call) {
    return Stream.of(Query.Kind.values())
        .anyMatch(kind -> kind.countsFirings() && kind.toString().equals(call.function().text()));
  }

  private Formula counted(Formula subject) {
    if (subject instanceof Formula.Sequence list) {
      return new Formula.Sequence(
          list.items().stream().map(this::counted).toList(), list.location());
    }
    return subject instanceof Formula.Name name ? own(name, transitions) : subject;
  }

  private static Formula.Name own(Formula.Name name, Map<String, String> aliases) {
    return new Formula.Name(aliases.getOrDefault(name.text(), name.text()), name.location());
  }
}
