package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.service.Cancellation;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.tools.prism.reading.Declarations.ValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The parallel composition of the modules. An action takes one update from each module that has it,
 * at the product of their rates. A command with no action is taken alone.
 */
final class Composition {
  private static final int MAX_TRANSITIONS = 200_000;

  private final Symbols symbols;
  private final NetBuilder net;
  private final Cancellation cancellation;

  /**
   * For each action, the alternatives of each module that takes part. Those with no action are one
   * group.
   */
  private final Map<String, Map<String, List<Alternative>>> actions = new LinkedHashMap<>();

  private final Set<String> names = new HashSet<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final Map<String, Formula> totalRates = new HashMap<>();

  private record Alternative(
      Declarations.Module module, Declarations.Command command, Declarations.Update update) {}

  Composition(
      List<Declarations.Module> modules,
      Symbols symbols,
      NetBuilder net,
      Cancellation cancellation) {
    this.symbols = symbols;
    this.net = net;
    this.cancellation = cancellation;
    Set<String> moduleNames = new HashSet<>();
    for (Declarations.Module module : modules) {
      if (!moduleNames.add(module.name().text())) {
        throw new ModelException(
            module.name().location(),
            "the module " + Names.quote(module.name().text()) + " is declared twice",
            "rename one");
      }
      for (Declarations.Command command : module.commands()) {
        String action = module.renamed(command.action()).text();
        List<Alternative> own =
            actions
                .computeIfAbsent(action, key -> new LinkedHashMap<>())
                .computeIfAbsent(
                    action.isEmpty() ? "" : module.name().text(), key -> new ArrayList<>());
        command.updates().forEach(update -> own.add(new Alternative(module, command, update)));
      }
    }
  }

  /**
   * Declares a transition for each combination. It bears its action's name, or else its module's.
   */
  void declareTransitions() {
    double total = 0;
    for (Map.Entry<String, Map<String, List<Alternative>>> action : actions.entrySet()) {
      List<List<Alternative>> groups = List.copyOf(action.getValue().values());
      double combinations = groups.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
      total += combinations;
      if (total > MAX_TRANSITIONS) {
        throw new ModelException(
            groups.get(0).get(0).command.action().location(),
            "with this action, the commands combine to over " + MAX_TRANSITIONS + " transitions",
            "let fewer modules synchronize on it");
      }
      for (int combination = 0; combination < combinations; combination++) {
        cancellation.check();
        declare(action.getKey(), groups, combination, combinations == 1);
      }
    }
  }

  private void declare(
      String action, List<List<Alternative>> groups, int combination, boolean isAlone) {
    Choice choice = new Choice(symbols);
    int rest = combination;
    for (List<Alternative> group : groups) {
      Alternative alternative = group.get(rest % group.size());
      choice.add(alternative.module, alternative.command, alternative.update);
      rest /= group.size();
    }
    Alternative first = groups.get(0).get(combination % groups.get(0).size());
    String stem = action.isEmpty() ? first.module.name().text() : action;
    String name = isAlone && !action.isEmpty() ? stem : "";
    while (name.isEmpty() || !names.add(name)) {
      name = stem + "_" + counts.merge(stem, 1, Integer::sum);
    }
    choice.declare(new Formula.Name(name, first.command.action().location()), net, names);
  }

  /** The rate at which an action is taken in a state, or for the empty one any command without. */
  Formula totalRate(Formula.Name action) {
    Map<String, List<Alternative>> groups = actions.get(action.text());
    if (groups == null && !action.text().isEmpty()) {
      throw new ModelException(
          action.location(),
          "no command has the action " + Names.quote(action.text()),
          Names.suggest(action.text(), actions.keySet()));
    }
    return groups == null
        ? Formula.of(0)
        : totalRates.computeIfAbsent(
            action.text(),
            text ->
                net.let(
                    new Formula.Name(
                        symbols.fresh("rate_of_" + (text.isEmpty() ? "unlabelled" : text)),
                        action.location()),
                    ConstantFolding.product(
                        groups.values().stream().map(this::totalRate).toList())));
  }

  private Formula totalRate(List<Alternative> group) {
    TermTranslator translator = symbols.translator();
    return ConstantFolding.sum(
        group.stream()
            .map(
                each ->
                    ConstantFolding.where(
                        translator.of(each.command.guard(), ValueType.BOOL, each.module),
                        each.update.rate() == null
                            ? Formula.of(1)
                            : translator.of(each.update.rate(), ValueType.DOUBLE, each.module)))
            .toList());
  }

  /** The condition that no action and no command can be taken. */
  Formula deadlock(Location location) {
    return ConstantFolding.sum(
            actions.keySet().stream()
                .map(action -> totalRate(new Formula.Name(action, location)))
                .toList())
        .equalTo(0);
  }
}
