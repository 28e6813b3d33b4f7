package dev.spn.tools.greatspn;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.Names;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Measures as GreatSPN's performance indices. One that its solver cannot read would stop the others
 * too, so it is left out with a warning.
 */
final class ProjectMeasures {
  private static final String KINDS =
      "GreatSPN has long-run probabilities, mean integers and throughputs";

  private final CompiledNet compiled;
  private final ProjectLanguage language;
  private final Identifiers names;
  private final Consumer<String> warnings;

  ProjectMeasures(
      CompiledNet compiled,
      ProjectLanguage language,
      Identifiers names,
      Consumer<String> warnings) {
    this.compiled = compiled;
    this.language = language;
    this.names = names;
    this.warnings = warnings;
  }

  Optional<String> index(Measure measure) {
    if (!(measure.expression() instanceof Query query)) {
      return leftOut(measure, KINDS);
    }
    return switch (query.kind()) {
      case THROUGHPUT -> throughput(measure, query.transitions());
      case STEADY -> steady(measure, query);
      case AT,
          ACCUMULATED,
          AVERAGE,
          FIRINGS,
          RELIABILITY,
          UNRELIABILITY,
          MTTF,
          MUT,
          MDT,
          MTBF,
          MEAN,
          VARIANCE,
          CDF,
          TAIL,
          QUANTILE,
          DISTRIBUTION,
          UNTIL ->
          leftOut(measure, KINDS);
    };
  }

  private Optional<String> throughput(Measure measure, List<Transition> transitions) {
    if (transitions.isEmpty()) {
      return leftOut(measure, "it counts no transition");
    }
    if (transitions.stream().anyMatch(each -> compiled.rate(each).isEmpty())
        && compiled.whyNotMarkovian().isPresent()) {
      return leftOut(measure, "GreatSPN does not count the firings that a general delay causes");
    }
    return Optional.of(
        transitions.stream()
            .map(each -> "X{" + names.transition(each) + "}")
            .collect(Collectors.joining(" + ")));
  }

  private Optional<String> steady(Measure measure, Query query) {
    TypedLanguage.Text reward = language.of(query.reward());
    Optional<String> unsolvable = language.takeUnsolvable();
    if (unsolvable.isPresent()) {
      return leftOut(measure, "GreatSPN's solvers cannot read " + unsolvable.get());
    }
    return switch (reward.type()) {
      case CONDITION -> Optional.of("P{" + TypedLanguage.withoutParentheses(reward) + "}");
      case INTEGER -> Optional.of("E{" + TypedLanguage.withoutParentheses(reward) + "}");
      case REAL -> leftOut(measure, KINDS);
    };
  }

  private Optional<String> leftOut(Measure measure, String reason) {
    warnings.accept("the measure " + Names.spell(measure.name()) + " is left out: " + reason);
    return Optional.empty();
  }
}
