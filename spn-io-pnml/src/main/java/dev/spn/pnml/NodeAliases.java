package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Definition;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.text.MeasureCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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
      if (MeasureCalls.namesPlaces(call)) {
        parts.replaceAll(part -> nodes(part, places));
      } else if (MeasureCalls.namesTransitions(call) && !parts.isEmpty()) {
        parts.set(0, nodes(parts.get(0), transitions));
      }
      return new Formula.Call(call.function(), parts, call.location());
    }
    return formula;
  }

  private static Formula nodes(Formula subject, Map<String, String> aliases) {
    if (subject instanceof Formula.Sequence list) {
      return new Formula.Sequence(
          list.items().stream().map(item -> nodes(item, aliases)).toList(), list.location());
    }
    return subject instanceof Formula.Name name ? own(name, aliases) : subject;
  }

  private static Formula.Name own(Formula.Name name, Map<String, String> aliases) {
    return new Formula.Name(aliases.getOrDefault(name.text(), name.text()), name.location());
  }
}
