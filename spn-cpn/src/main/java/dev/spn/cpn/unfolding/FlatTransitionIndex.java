package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.cpn.colour.AtomicColourSet;
import dev.spn.cpn.colour.Binding;
import dev.spn.cpn.colour.ColourAtom;
import dev.spn.cpn.colour.ColourPattern;
import dev.spn.cpn.colour.StaticEvaluator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The bindings that the flat net has, by the name that they were declared under. */
final class FlatTransitionIndex {
  private final StaticEvaluator evaluator;
  private final Map<String, List<ColouredNet.TransitionDeclaration>> declarations =
      new LinkedHashMap<>();
  private final Map<String, List<FlatTransition>> bindings = new HashMap<>();
  private final Map<String, Formula> byFlatName = new HashMap<>();

  FlatTransitionIndex(StaticEvaluator evaluator, ColouredNet net, List<FlatTransition> kept) {
    this.evaluator = evaluator;
    net.transitions()
        .forEach(
            transition ->
                declarations
                    .computeIfAbsent(transition.name().text(), name -> new ArrayList<>())
                    .add(transition));
    for (FlatTransition transition : kept) {
      evaluator.cancellation.step();
      bindings
          .computeIfAbsent(transition.declaration.name().text(), name -> new ArrayList<>())
          .add(transition);
      byFlatName.put(transition.name.text(), transition.name);
    }
  }

  /** The flat names that {@code repair}, {@code repair(press)} or a list of those stands for. */
  List<Formula> named(Formula subject, Binding binding) {
    if (subject instanceof Formula.Sequence list) {
      return list.items().stream().flatMap(item -> named(item, binding).stream()).toList();
    }
    evaluator.cancellation.step();
    Formula.Name name =
        subject instanceof Formula.Call call
            ? call.function()
            : subject instanceof Formula.Name plain ? plain : null;
    if (name == null) {
      throw new ModelException(
          subject.location(),
          "a transition must be named here",
          "write its name, or some of its bindings, as in repair(press)");
    }
    List<ColouredNet.TransitionDeclaration> declared = declarations.get(name.text());
    if (declared == null) {
      throw new ModelException(
          name.location(),
          "no transition is named " + Names.quote(name.text()),
          Names.suggest(name.text(), declarations.keySet()));
    }
    ColourPattern pattern = evaluator.terms.pattern(subject.parts(), binding, subject.location());
    Optional<List<ColourAtom>> single = pattern.single();
    List<Formula> found =
        single.isPresent()
            ? Stream.ofNullable(
                    byFlatName.get(
                        AtomicColourSet.nameOf(name.text(), ColourAtom.texts(single.get()))))
                .toList()
            : bindings.getOrDefault(name.text(), List.of()).stream()
                .filter(transition -> pattern.matches(transition.colour))
                .<Formula>map(transition -> transition.name)
                .toList();
    if (found.isEmpty()) {
      List<ModelException> misfits =
          declared.stream()
              .flatMap(
                  transition ->
                      pattern.mismatch(sets(transition), "the transition " + name).stream())
              .toList();
      if (misfits.size() == declared.size()) {
        throw misfits.get(0);
      }
    }
    return found;
  }

  private List<AtomicColourSet> sets(ColouredNet.TransitionDeclaration transition) {
    return transition.variables().stream()
        .flatMap(variable -> evaluator.colourSets.set(variable.set()).stream())
        .toList();
  }
}
