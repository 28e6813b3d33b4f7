package dev.spn.core.lint;

import dev.spn.api.estimate.Answer;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Simulator;
import dev.spn.api.source.Names;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Warns of what is valid, and has the right answer, but is seldom what the user meant. */
public final class ModelLint {
  private final Context context;
  private final Plugins plugins;
  private final Net net;

  /** Checks this net, and gives its warnings to the context. */
  public ModelLint(Context context, Plugins plugins, Net net) {
    this.plugins = plugins;
    this.context = context;
    this.net = net;
  }

  /**
   * Runs all the checks.
   *
   * @param answers the answer to each of the measures, by its name
   * @param solvers the names of the solvers that gave these answers, or did a step of the work
   */
  public void warn(
      List<Measure> measures, Map<String, Answer> answers, Collection<String> solvers) {
    warnOfUnusedOptions(solvers);
    CompiledNet compiled = context.service(NetCompiler.class).compile(net);
    warnOfUnusedWeights(compiled);
    ClockLint.warn(compiled, context::warn);
    ComparisonLint.warn(compiled, measures, context::warn);
    for (Measure measure : measures) {
      String name = Names.quote(measure.name());
      if (measure.expression() instanceof Expression.Constant
          && net.parameters().stream().anyMatch(each -> each.name().equals(measure.name()))) {
        context.warn(
            name + " is a constant measure here; to set the parameter of that name, use -p");
      }
      if (measure.expression() instanceof Query query
          && (query.kind() == Query.Kind.MTTF || query.kind() == Query.Kind.RELIABILITY)
          && Objects.requireNonNull(answers.get(measure.name())).estimates().stream()
              .allMatch(each -> each.upper() == 0)) {
        context.warn(
            name
                + " is 0, as when the system starts down; "
                + query.kind()
                + " takes the condition for being up, not that for having failed");
      }
    }
  }

  private void warnOfUnusedWeights(CompiledNet compiled) {
    List<String> unused =
        net.transitions().stream()
            .filter(
                each ->
                    each.weight().constantValue().orElse(0) != 1
                        && !each.isImmediate()
                        && !each.blocksAfter()
                        && compiled.rate(each).isPresent())
            .map(Transition::toString)
            .toList();
    if (!unused.isEmpty()) {
      context.warn(
          "exponential delays race by their rates alone, so the weight changes nothing in "
              + Names.some(unused)
              + "; put a chance into the rate, or choose with immediate transitions");
    }
  }

  /** The simulator's options are left aside, since a cross-check may yet use them. */
  private void warnOfUnusedOptions(Collection<String> answered) {
    Set<String> used = new HashSet<>(Set.of(Simulator.SOLVER));
    answered.forEach(names -> used.addAll(List.of(names.split("\\s*\\+\\s*", -1))));
    for (String key : context.options().pluginOptions().keySet()) {
      List<String> takers =
          plugins.all(Solver.class).stream()
              .filter(solver -> solver.options().containsKey(key))
              .map(Solver::name)
              .toList();
      if (!takers.isEmpty() && Collections.disjoint(takers, used)) {
        context.warn(
            "the option "
                + key
                + " is for the solver "
                + String.join(" or ", takers)
                + ", which gave no answer here; choose it with `solve --solver`");
      }
    }
  }
}
